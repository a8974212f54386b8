// The sizes that follow from a channel, A and E (TS 38.212, 5.2.1, 5.3.1 and 5.4.1). All but
// `is_two_q` are those of one segment. They are right once the inputs have been steady for ten cycles.
`default_nettype none

module specsc_nr_sizes (
    input wire        clk,
    input wire        starts,   // the inputs change at the end of this cycle
    input wire [ 1:0] channel,  // 0: uplink. 1: PDCCH. 2: PBCH
    input wire [10:0] a,
    input wire [14:0] e,

    output reg        is_legal_q,
    output reg        is_two_q,         // two segments
    output reg        has_parity_q,     // a CRC of 6 bits, and three parity-check bits
    output reg        has_light_row_q,  // one of those is on a row of the least weight
    output reg [10:0] k_q,              // with padding and the CRC, and without parity-check bits
    output reg [14:0] sent_q,
    output reg [ 3:0] level_q,          // log2 N
    // Places in the circular buffer: the first that is sent, and the first that is shortened.
    output reg [ 9:0] first_sent_q,
    output reg [10:0] end_sent_q,
    output reg [ 9:0] weakened_q,       // puncturing also freezes so many of the first positions
    output wire [7:0] side              // of the channel interleaver's triangle
);
  localparam [1:0] UPLINK = 2'd0, PDCCH = 2'd1, PBCH = 2'd2;

  // log2 of the least power of two that is not below `value`.
  function [3:0] level_above(input [14:0] value);
    integer l;
    begin
      level_above = 4'd0;
      for (l = 0; l < 15; l = l + 1) if (value > 15'd1 << l) level_above = l[3:0] + 4'd1;
    end
  endfunction

  wire is_uplink = channel == UPLINK;
  wire [10:0] half = {1'b0, a[10:1]} + {10'd0, a[0]};
  wire [10:0] padded = is_two_q ? half : a < 12 ? 11'd12 : a;
  wire [18:0] k = {8'd0, k_q}, sent = {4'd0, sent_q};
  wire [10:0] n = 11'd1 << level_q;
  wire [3:0] longest = is_uplink ? 4'd10 : 4'd9;
  wire [13:0] wide_n = {3'd0, n}, wide_sent = sent_q[13:0];
  wire [13:0] weakened = 4 * wide_sent >= 3 * wide_n ? (14'd3 * wide_n - 14'd2 * wide_sent + 14'd3) >> 2
      : (14'd9 * wide_n - 14'd4 * wide_sent + 14'd15) >> 4;
  wire unused_weakened = &weakened[13:10];

  reg is_payload_legal_q, is_low_rate_q, is_below_9_16_q, is_punctured_q;
  reg [3:0] above_q, for_length_q, for_rate_q, shortest_q;
  always @(posedge clk) begin
    is_two_q <= is_uplink && (a >= 1013 || (a >= 360 && e >= 1088));
    has_parity_q <= is_uplink && a < 20;
    is_payload_legal_q <= is_uplink ? a >= 12 && a <= 1706
        : channel == PDCCH ? a >= 1 && a <= 140 : channel == PBCH && a == 32 && e == 864;

    k_q <= padded + (has_parity_q ? 11'd6 : is_uplink ? 11'd11 : 11'd24);
    sent_q <= is_two_q ? e >> 1 : e;

    is_legal_q <= is_payload_legal_q && sent <= 8192 && sent >= k + (has_parity_q ? 19'd3 : 19'd0);
    has_light_row_q <= sent > k + 19'd189;
    {is_low_rate_q, is_below_9_16_q} <= {19'd16 * k <= 19'd7 * sent, 19'd16 * k < 19'd9 * sent};
    {above_q, for_rate_q} <= {level_above(sent_q), level_above({1'b0, k_q, 3'd0})};

    for_length_q <= above_q - {3'd0, is_below_9_16_q && 19'd16 * sent <= 19'd9 << above_q};
    shortest_q <= for_length_q < for_rate_q ? for_length_q : for_rate_q;
    level_q <= shortest_q < 5 ? 4'd5 : shortest_q > longest ? longest : shortest_q;

    is_punctured_q <= sent_q < {4'd0, n} && is_low_rate_q;
    end_sent_q <= sent_q < {4'd0, n} && !is_low_rate_q ? sent_q[10:0] : n;
    first_sent_q <= is_punctured_q ? n[9:0] - sent_q[9:0] : 10'd0;
    weakened_q <= is_punctured_q ? weakened[9:0] : 10'd0;
  end

  // ---- The largest side whose triangle is too small, a bit a cycle, once `sent_q` is known
  reg [8:0] trying_q;
  reg [6:0] too_small_q;
  wire [6:0] tried = too_small_q | trying_q[6:0];
  always @(posedge clk) begin
    trying_q <= starts ? 9'h100 : trying_q >> 1;
    if (starts) too_small_q <= 0;
    else if ({8'd0, tried} * ({8'd0, tried} + 15'd1) >> 1 < sent_q && trying_q[6:0] != 0) too_small_q <= tried;
  end
  assign side = {1'b0, too_small_q} + 8'd1;
endmodule

`default_nettype wire
