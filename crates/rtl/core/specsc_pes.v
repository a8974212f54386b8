// The PE array: f or g on LANES pairs of LLRs in sign and magnitude. A zero has the sign 0.
//
// The sum and both differences are worked out side by side, so the left bits may arrive late. The
// first register cuts off the results, and the second the adders.
`include "specsc_config.vh"
module specsc_pes #(
    parameter LANES  = 4,
    parameter STAGES = 0
) (
    input  wire                              clk,
    input  wire                              is_g,
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] a,
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] b,
    input  wire [                 LANES-1:0] left,      // the left child's bits, for g
    output wire [LANES*`SPECSC_LLR_BITS-1:0] results,
    output wire [                 LANES-1:0] zeros,     // the result is 0
    // How |a| and |b| compare, for early checks. Both are set if a and b are 0.
    output wire [                 LANES-1:0] a_larger,
    output wire [                 LANES-1:0] tied
);
  localparam W = `SPECSC_LLR_BITS;
  localparam M = W - 1;
  // Without RAM nothing else registers the operands.
  localparam ON_OPERANDS = `SPECSC_READ_CYCLES == 0 && STAGES > 0 ? 1 : 0;
  localparam ON_ADDERS = STAGES - ON_OPERANDS > 1 ? 1 : 0;
  localparam HALF = 3 * M + 7;

  wire g1, g2;
  wire [LANES*W-1:0] a1, b1;
  wire [LANES-1:0] left1;
  specsc_cut #(1 + 2 * LANES * W + LANES, ON_OPERANDS) operands (
      clk, {is_g, a, b, left}, {g1, a1, b1, left1});

  reg [LANES*HALF-1:0] added;
  wire [LANES*HALF-1:0] added_q;
  always @* begin : adders
    integer i;
    reg [M-1:0] x, y;
    reg [M:0] sum, x_less_y, y_less_x;
    reg opposed;
    for (i = 0; i < LANES; i = i + 1) begin
      x = a1[i*W+:M];
      y = b1[i*W+:M];
      sum = {1'b0, x} + {1'b0, y};
      x_less_y = {1'b0, x} - {1'b0, y};
      y_less_x = {1'b0, y} - {1'b0, x};
      opposed = a1[i*W+M] ^ b1[i*W+M] ^ (g1 && left1[i]);
      added[i*HALF+:HALF] = {
        sum, x_less_y[M], y_less_x[M], g1 ? y_less_x[M-1:0] : x, g1 ? x_less_y[M-1:0] : y,
        opposed, b1[i*W+M], x == 0, y == 0};
    end
  end
  specsc_cut #(1 + LANES * HALF, ON_ADDERS) middle (clk, {g1, added}, {g2, added_q});

  reg [LANES*W-1:0] chosen;
  reg [LANES-1:0] is_zero, is_a_larger, is_tied;
  always @* begin : choice
    integer i;
    reg [M:0] sum;
    reg [M-1:0] if_b_larger, otherwise;
    reg b_wins, a_wins, opposed, b_sign, a_zero, b_zero;
    for (i = 0; i < LANES; i = i + 1) begin
      {sum, b_wins, a_wins, if_b_larger, otherwise, opposed, b_sign, a_zero, b_zero} =
          added_q[i*HALF+:HALF];
      chosen[i*W+:M] = g2 && !opposed ? sum[M-1:0] | {M{sum[M]}} : b_wins ? if_b_larger : otherwise;
      chosen[i*W+M] = !g2 ? opposed && !a_zero && !b_zero
          : opposed && !b_wins ? a_wins && !b_sign : b_sign;
      is_tied[i] = !a_wins && !b_wins;
      is_a_larger[i] = a_wins || (a_zero && b_zero);
      is_zero[i] = g2 ? (opposed && is_tied[i]) || (a_zero && b_zero) : a_zero || b_zero;
    end
  end
  specsc_cut #(LANES * (W + 3), STAGES - ON_OPERANDS - ON_ADDERS) after (
      clk, {chosen, is_zero, is_a_larger, is_tied}, {results, zeros, a_larger, tied});
endmodule
