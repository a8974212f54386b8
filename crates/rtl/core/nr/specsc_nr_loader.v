// Rounds and clips each recovered LLR, and gathers those into words of the channel's memory.
`default_nettype none

module specsc_nr_loader #(
    parameter LANES        = 4,   // LLRs in a word
    parameter CHANNEL_BITS = 5,   // at most 8. An input byte has the same range, and more fraction bits
    parameter SUM_BITS     = 13
) (
    input wire                clk,
    input wire [         3:0] level,  // log2 N
    input wire [SUM_BITS-1:0] sum,    // in two's complement, a cycle before its position

    // See specsc_nr_roles.
    input wire       is_position,
    input wire [9:0] position,
    input wire       is_shortened,

    // See specsc_channel. A short code has the first words of each half.
    output reg                          load_q,
    output reg [     9-$clog2(LANES):0] word_q,
    output reg [LANES*CHANNEL_BITS-1:0] llrs_q
);
  localparam M = CHANNEL_BITS - 1;  // bits of a magnitude
  localparam DROPPED = 8 - CHANNEL_BITS;
  localparam LANE_LEVEL = $clog2(LANES);
  localparam [SUM_BITS-1:0] HALF_STEP = (1 << DROPPED) / 2;

  reg is_negative_q;
  reg [SUM_BITS-1:0] raised_q;  // the magnitude, and half a step
  always @(posedge clk) {is_negative_q, raised_q} <= {sum[SUM_BITS-1], sum[SUM_BITS-1] ? HALF_STEP - sum : HALF_STEP + sum};
  wire [SUM_BITS-1:0] rounded = raised_q >> DROPPED;
  wire [M:0] llr = is_shortened ? {1'b0, {M{1'b1}}} : {is_negative_q && rounded != 0, rounded[M-1:0] | {M{rounded >> M != 0}}};

  wire [9:0] half = 10'd1 << level - 4'd1, in_half = position & half - 10'd1;
  wire ends_word = &in_half[LANE_LEVEL-1:0] || in_half == half - 10'd1;
  always @(posedge clk) begin : gather
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1)
      if (in_half[LANE_LEVEL-1:0] == lane[LANE_LEVEL-1:0]) llrs_q[lane*CHANNEL_BITS+:CHANNEL_BITS] <= llr;
    {load_q, word_q} <= {is_position && ends_word, (position & half) != 0, in_half[8:LANE_LEVEL]};
  end
endmodule

`default_nettype wire
