// Delays a word by a fixed number of cycles, in a shift register or in a circular buffer.
`default_nettype none

module specsc_delay_line #(
    parameter WIDTH     = 1,  // bits of a word
    parameter CYCLES    = 1,
    parameter IN_MEMORY = 0,  // 1: a circular buffer of CYCLES words
    parameter IN_RAM    = 0   // how that buffer is built; see specsc_memory
) (
    input  wire             clk,
    input  wire             rst,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out   // `in`, CYCLES later
);
  generate
    if (IN_MEMORY == 0) begin : shifted
      wire unused_reset = rst;
      specsc_cut #(.WIDTH(WIDTH), .STAGES(CYCLES)) line (.clk(clk), .in(in), .out(out));
    end else begin : circular
      // The word that is read now is the next to be overwritten.
      localparam BITS = $clog2(CYCLES);
      localparam [31:0] LAST = CYCLES - 1;
      reg  [BITS-1:0] place_q;
      wire [BITS-1:0] next = place_q == LAST[BITS-1:0] ? {BITS{1'b0}} : place_q + 1'b1;
      always @(posedge clk) place_q <= rst ? {BITS{1'b0}} : next;
      specsc_memory #(.WORDS(CYCLES), .WIDTH(WIDTH), .IN_RAM(IN_RAM), .IS_SYNCHRONOUS(1)) buffer (
          .clk(clk), .write(1'b1), .write_address({{32 - BITS{1'b0}}, place_q}), .write_data(in),
          .read_address({{32 - BITS{1'b0}}, next}), .read_data(out));
    end
  endgenerate
endmodule

`default_nettype wire
