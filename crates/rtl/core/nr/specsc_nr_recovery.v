// Rate recovery: undoes the channel interleaver, the selection of bits and the sub-block interleaver,
// and adds up the copies of each position. It takes an LLR a cycle.
//
// It has two buffers. While one is filled, the other is read, and left as zeros.
`default_nettype none

module specsc_nr_recovery #(
    parameter SUM_BITS = @SUM_BITS@,
    parameter [255:0] BLOCKS = @BLOCKS@  // byte b: the sub-block at place b of the circular buffer
) (
    input  wire clk,
    input  wire rst,
    output wire is_busy,  // an LLR is on its way, or the buffers are being cleared after a reset

    input wire       starts,  // a segment begins
    input wire       buffer,
    input wire       valid,
    input wire [7:0] llr,     // in two's complement

    // See specsc_nr_sizes.
    input wire        is_uplink,
    input wire        is_recovered,  // the LLRs are those of the mother code, in order
    input wire [14:0] sent,
    input wire [ 7:0] side,
    input wire [ 3:0] level,
    input wire [ 9:0] first_sent,

    input  wire                reads,
    input  wire [         9:0] read_position,
    output wire [SUM_BITS-1:0] sum            // in the next cycle
);
  // ---- The triangle was written by rows and is sent by columns
  reg [13:0] index_q;
  reg [7:0] column_q, row_length_q;
  wire [13:0] below = index_q + {6'd0, row_length_q};
  wire ends_column = row_length_q == column_q + 8'd1 || {1'b0, below} >= sent;
  always @(posedge clk) begin
    if (valid && (is_recovered || !is_uplink)) index_q <= index_q + 14'd1;
    else if (valid && ends_column) {index_q, column_q, row_length_q} <= {6'd0, {2{column_q + 8'd1}}, side};
    else if (valid) {index_q, row_length_q} <= {below, row_length_q - 8'd1};
    if (starts) {index_q, column_q, row_length_q} <= {22'd0, side};
  end

  // ---- Its place in the circular buffer, its position, and then the sum so far
  reg [3:1] valid_q;
  reg [7:0] llr1_q, llr2_q, llr3_q;
  reg [9:0] place_q, position_q, written_q, cleared_q;
  reg is_clearing_q, clears_q, repeats_q;
  reg [SUM_BITS-1:0] last_sum_q;
  wire [9:0] position;
  specsc_nr_sub_blocks #(.BLOCKS(BLOCKS)) sub_blocks (.level(level), .in(place_q), .out(position));

  wire [2*SUM_BITS-1:0] stored;
  wire [SUM_BITS-1:0] earlier = repeats_q ? last_sum_q : buffer ? stored[SUM_BITS+:SUM_BITS] : stored[0+:SUM_BITS];
  wire [SUM_BITS-1:0] added = earlier + {{SUM_BITS - 8{llr3_q[7]}}, llr3_q};
  assign sum = buffer ? stored[0+:SUM_BITS] : stored[SUM_BITS+:SUM_BITS];
  assign is_busy = valid_q != 0 || is_clearing_q;

  always @(posedge clk) begin
    {valid_q, llr1_q, llr2_q, llr3_q} <= {valid_q[2:1], valid, llr, llr1_q, llr2_q};
    place_q <= index_q[9:0] + (is_recovered ? 10'd0 : first_sent);
    {position_q, written_q} <= {is_recovered ? place_q : position, position_q};
    // A sum that is written while it is read again is handed on.
    {repeats_q, last_sum_q} <= {valid_q[3] && position_q == written_q, added};
    {clears_q, cleared_q} <= {reads, is_clearing_q ? cleared_q + 10'd1 : read_position};
    if (&cleared_q) is_clearing_q <= 1'b0;
    if (rst) {is_clearing_q, cleared_q, valid_q} <= {1'b1, 13'd0};
  end

  genvar b;
  generate
    for (b = 0; b < 2; b = b + 1) begin : sums
      wire is_filled = buffer == b[0] && !is_clearing_q;
      specsc_memory #(@memory) memory (
          .clk(clk), .write(is_filled ? valid_q[3] : clears_q || is_clearing_q),
          .write_address({22'd0, is_filled ? written_q : cleared_q}), .write_data(is_filled ? added : {SUM_BITS{1'b0}}),
          .read_address({22'd0, is_filled ? position_q : read_position}), .read_data(stored[b*SUM_BITS+:SUM_BITS]));
    end
  endgenerate
endmodule

`default_nettype wire
