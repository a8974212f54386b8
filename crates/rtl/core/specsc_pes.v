// The PE array: f or g on pairs of LLRs in sign and magnitude. A zero has the sign 0.
//
// The sum and both differences are worked out side by side, so the partial sums may arrive late.
`default_nettype none

module specsc_pes #(
    parameter LANES          = 4,  // PEs
    parameter LLR_BITS       = 6,
    parameter OPERAND_STAGES = 0,  // registers before the adders
    parameter ADDER_STAGES   = 0,  // behind the adders
    parameter RESULT_STAGES  = 0,  // on the results
    parameter GIVES_ZEROS    = 0,  // 1: `zeros` is built
    parameter GIVES_ORDER    = 0,  // 1: `a_larger` and `tied` are built
    parameter NARROWS        = 0   // 1: some results saturate at `result_bits`
) (
    input wire                      clk,
    input wire                      is_g,
    input wire [               4:0] result_bits,  // the width of the child's LLRs; 1 is a sign alone
    input wire [LANES*LLR_BITS-1:0] a,            // from the node's first half
    input wire [LANES*LLR_BITS-1:0] b,            // from its second half
    input wire [         LANES-1:0] left,         // the left child's partial sums, for g

    // After all the registers.
    output wire [LANES*LLR_BITS-1:0] results,
    output wire [         LANES-1:0] zeros,     // the result is 0
    output wire [         LANES-1:0] a_larger,  // |a| > |b|, or both are 0
    output wire [         LANES-1:0] tied       // |a| = |b|
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude

  // ---- Operands
  wire adds_g;
  wire [LANES*LLR_BITS-1:0] a_q, b_q;
  wire [LANES-1:0] left_q;
  specsc_cut #(.WIDTH(1 + LANES * (2 * LLR_BITS + 1)), .STAGES(OPERAND_STAGES)) operand_cut (
      .clk(clk), .in({is_g, a, b, left}), .out({adds_g, a_q, b_q, left_q}));

  // ---- Adders. Each lane's values are packed here, and unpacked in the same order below.
  localparam ADDED = 3 * M + 7;
  reg [LANES*ADDED-1:0] added;
  always @* begin : adders
    integer i;
    reg [M-1:0] x, y, if_b_wins, otherwise;
    reg [M:0] sum, x_less_y, y_less_x;
    reg opposed;
    for (i = 0; i < LANES; i = i + 1) begin
      x = a_q[i*LLR_BITS+:M];
      y = b_q[i*LLR_BITS+:M];
      sum = {1'b0, x} + {1'b0, y};
      x_less_y = {1'b0, x} - {1'b0, y};
      y_less_x = {1'b0, y} - {1'b0, x};
      if_b_wins = adds_g ? y_less_x[M-1:0] : x;
      otherwise = adds_g ? x_less_y[M-1:0] : y;
      opposed = a_q[i*LLR_BITS+M] ^ b_q[i*LLR_BITS+M] ^ (adds_g && left_q[i]);
      added[i*ADDED+:ADDED] = {
        sum, x_less_y[M], y_less_x[M], if_b_wins, otherwise, opposed, b_q[i*LLR_BITS+M], x == 0, y == 0
      };
    end
  end

  wire chooses_g;
  wire [LANES*ADDED-1:0] added_q;
  specsc_cut #(.WIDTH(1 + LANES * ADDED), .STAGES(ADDER_STAGES)) adder_cut (
      .clk(clk), .in({adds_g, added}), .out({chooses_g, added_q}));

  // ---- The choice of the result. The sum of g saturates, and so does any result that is narrowed.
  wire [4:0] chosen_bits;
  specsc_cut #(.WIDTH(5), .STAGES(NARROWS * (OPERAND_STAGES + ADDER_STAGES))) width_cut (
      .clk(clk), .in(result_bits), .out(chosen_bits));
  wire [M-1:0] largest = ~({M{1'b1}} << (chosen_bits - 5'd1));

  reg [LANES*LLR_BITS-1:0] chosen;
  reg [LANES-1:0] is_zero, is_a_larger, is_tied;
  always @* begin : choice
    integer i;
    reg [M:0] sum;
    reg [M-1:0] if_b_wins, otherwise;
    reg b_wins, a_wins, opposed, b_sign, a_zero, b_zero;
    for (i = 0; i < LANES; i = i + 1) begin
      {sum, b_wins, a_wins, if_b_wins, otherwise, opposed, b_sign, a_zero, b_zero} =
          added_q[i*ADDED+:ADDED];
      chosen[i*LLR_BITS+:M] =
          chooses_g && !opposed ? sum[M-1:0] | {M{sum[M]}} : b_wins ? if_b_wins : otherwise;
      chosen[i*LLR_BITS+M] =
          !chooses_g ? opposed && !a_zero && !b_zero : opposed && !b_wins ? a_wins && !b_sign : b_sign;
      is_tied[i] = !a_wins && !b_wins;
      is_a_larger[i] = a_wins || (a_zero && b_zero);
      is_zero[i] = chooses_g ? (opposed && is_tied[i]) || (a_zero && b_zero) : a_zero || b_zero;
      if (NARROWS && (chosen[i*LLR_BITS+:M] & ~largest) != 0) chosen[i*LLR_BITS+:M] = largest;
      if (NARROWS && chosen_bits == 1) {is_zero[i], chosen[i*LLR_BITS+:M]} = 1;
    end
  end

  specsc_cut #(.WIDTH(LANES * LLR_BITS), .STAGES(RESULT_STAGES)) result_cut (
      .clk(clk), .in(chosen), .out(results));
  specsc_cut #(.WIDTH(LANES), .STAGES(GIVES_ZEROS * RESULT_STAGES)) zero_cut (
      .clk(clk), .in(GIVES_ZEROS ? is_zero : {LANES{1'b0}}), .out(zeros));
  specsc_cut #(.WIDTH(2 * LANES), .STAGES(GIVES_ORDER * RESULT_STAGES)) order_cut (
      .clk(clk), .in(GIVES_ORDER ? {is_a_larger, is_tied} : {2 * LANES{1'b0}}), .out({a_larger, tied}));
endmodule

`default_nettype wire
