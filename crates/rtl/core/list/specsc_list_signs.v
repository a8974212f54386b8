// Keeps the signs of the leaf in hand, for each lane. R1 and SPC make their words from them.
`default_nettype none

module specsc_list_signs #(
    parameter PATHS = @PATHS@,
    parameter LANES = @LANES@,  // PEs of a path
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter FETCH_CYCLES = @FETCH_CYCLES@  // until the memories give their data
) (
    input wire clk,

    // A row of a leaf's LLRs; see specsc_list_llrs.
    input wire                              folds,
    input wire [                       3:0] level,
    input wire [             BEAT_BITS-1:0] row,
    input wire [PATHS*2*LANES*LLR_BITS-1:0] operands,

    input  wire [            3:0] leaf_level,
    input  wire [  BEAT_BITS-1:0] index,       // of a word of LANES bits, in any node above the leaf
    output wire [PATHS*LANES-1:0] signs        // after FETCH_CYCLES. A small leaf's repeat
);
  localparam LANE_LEVEL = $clog2(LANES);

  wire [31:0] rows = 32'd1 << leaf_level >> (LANE_LEVEL + 1);
  wire [31:0] word = {{32 - BEAT_BITS{1'b0}}, index};
  wire is_second_half;
  specsc_cut #(.WIDTH(1), .STAGES(FETCH_CYCLES)) beside_fetch (.clk(clk), .in(|(word & rows)), .out(is_second_half));
  wire [31:0] read_address = word & ~({32{1'b1}} << leaf_level) >> (LANE_LEVEL + 1);

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : lane
      wire [2*LANES*LLR_BITS-1:0] llrs = operands[path*2*LANES*LLR_BITS+:2*LANES*LLR_BITS];
      reg [2*LANES-1:0] of_row, written;
      always @* begin : gather
        integer i, l;
        for (i = 0; i < 2 * LANES; i = i + 1) of_row[i] = llrs[(i+1)*LLR_BITS-1];
        written = of_row;
        for (l = 0; l < LANE_LEVEL; l = l + 1)
          if (level == l[3:0] + 4'd1) for (i = 0; i < LANES; i = i + 1) written[i] = of_row[(i>>l)%2*LANES+i%(1<<l)];
      end
      wire unused_magnitudes = &llrs;

      wire [2*LANES-1:0] stored;
      specsc_memory #(@memory) memory (
          .clk(clk), .write(folds), .write_address({{32 - BEAT_BITS{1'b0}}, row}), .write_data(written),
          .read_address(read_address), .read_data(stored));
      assign signs[path*LANES+:LANES] = is_second_half ? stored[LANES+:LANES] : stored[0+:LANES];
    end
  endgenerate
endmodule

`default_nettype wire
