// The downlink's input interleaver (TS 38.212, 5.3.1.1). For each of the K bits, in the order of
// decoding, it lists how many bits follow it in the CRC's order. That takes 165 cycles.
//
// Meanwhile it works out what the 24 ones before a PDCCH's payload add to the CRC (7.3.2).
`default_nettype none

module specsc_nr_order #(
    parameter [23:0] CRC24 = @CRC24@  // the polynomial, without its leading term
) (
    input wire        clk,
    input wire        rst,
    input wire        starts,
    input wire        buffer,
    input wire [10:0] k,

    output reg        is_busy_q,
    output reg [23:0] of_ones_q,

    // The other buffer is read meanwhile.
    input  wire [7:0] index,
    output wire [7:0] distance  // in the next cycle
);
  localparam [7:0] LONGEST = 8'd164;

  reg [7:0] entry_q, count_q;
  wire [7:0] offered;
  specsc_nr_pattern #(@nr_pattern) pattern (.clk(clk), .address(entry_q), .word(offered));
  wire keeps = is_busy_q && entry_q != 0 && {3'd0, offered} < k;

  specsc_memory #(@memory) memory (
      .clk(clk), .write(keeps), .write_address({23'd0, buffer, count_q}), .write_data(offered),
      .read_address({23'd0, !buffer, index}), .read_data(distance));

  always @(posedge clk) begin
    {is_busy_q, entry_q} <= {is_busy_q && entry_q != LONGEST, entry_q + 8'd1};
    if (keeps) {count_q, of_ones_q} <= {count_q + 8'd1, of_ones_q << 1 ^ CRC24 & {24{of_ones_q[23]}}};
    if (starts) {is_busy_q, entry_q, count_q, of_ones_q} <= {1'b1, 16'd0, {24{1'b1}}};
    if (rst) is_busy_q <= 1'b0;
  end
endmodule

`default_nettype wire
