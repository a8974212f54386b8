// The hard decisions of every level at which a word is made of them, or a check looks at them.
//
// In a vector of all levels, level l has the 2^l bits from bit 2^l on.
`default_nettype none

module specsc_signs #(
    parameter LANES = @LANES@,  // PEs
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter TOP = @TOP@,  // the highest level
    parameter [15:0] KEPT_LEVELS = @KEPT_LEVELS@,  // bit l: level l is built
    parameter [15:0] EARLY_LEVELS = @EARLY_LEVELS@,  // bit l: it has early checks
    parameter [15:0] DIRECT_LEVELS = @DIRECT_LEVELS@,  // bit l: those have no register
    parameter WRITES_THROUGH = @WRITES_THROUGH@  // 1: a word can end in the cycle in which its signs come
) (
    input wire clk,

    // The channel's, if TOP is the root's level.
    input wire                start,
    input wire [(1<<TOP)-1:0] root_signs,
    input wire [(1<<TOP)-1:0] root_zeros,

    // The PEs' results; see specsc_datapath.
    input wire                 write,
    input wire [          3:0] write_level,
    input wire [BEAT_BITS-1:0] write_beat,
    input wire                 write_is_g,
    input wire [    LANES-1:0] new_signs,
    input wire [    LANES-1:0] new_zeros,
    input wire [    LANES-1:0] a_larger,
    input wire [    LANES-1:0] tied,

    input wire [       TOP:0] predicts,  // bit l: an early check starts at level l
    input wire [       TOP:0] is_right,  // bit l: the open node of level l is a right child
    input wire [(1<<TOP)-1:0] lefts,     // the words of left siblings

    output wire [(2<<TOP)-1:0] for_checks,
    output wire [(2<<TOP)-1:0] for_words,
    output wire [       TOP:0] has_zero,      // bit l: an LLR of level l is 0
    output wire [       TOP:0] predicts_zero  // bit l: one of the predicted child would be
);
  wire [(2<<TOP)-1:0] held, replaced, updated, zeros, predicted;

  //@ each level
  specsc_level_signs #(@level) level_@level@ (
      .clk(clk), .write(write && write_level == @level@), .write_beat(write_beat),
      .new_signs(new_signs[@LANES@-1:0]), .new_zeros(new_zeros[@LANES@-1:0]),
      .replaces(@IS_ROOT@ ? start : predicts[@level@]),
      .other_signs(@IS_ROOT@ ? root_signs[@SIZE@-1:0] : predicted[@SIZE@+:@SIZE@]), .other_zeros(root_zeros[@SIZE@-1:0]),
      .signs_q(held[@SIZE@+:@SIZE@]), .replaced(replaced[@SIZE@+:@SIZE@]), .signs_d(updated[@SIZE@+:@SIZE@]),
      .zeros_q(zeros[@SIZE@+:@SIZE@]), .has_zero(has_zero[@level@]));
  //@ end

  //@ each prediction
  specsc_prediction #(@prediction) prediction_@level@ (
      .clk(clk), .write(write && write_level == @level@ && !write_is_g), .write_beat(write_beat),
      .a_larger(a_larger[@LANES@-1:0]), .tied(tied[@LANES@-1:0]), .parent_signs(held[2*@SIZE@+:2*@SIZE@]),
      .parent_zeros(zeros[2*@SIZE@+:2*@SIZE@]), .parent_has_zero(has_zero[@level@+1]),
      .left(lefts[@SIZE@+:@SIZE@]), .is_right(is_right[@level@]), .predicts(predicts[@level@]),
      .signs(predicted[@SIZE@+:@SIZE@]), .has_zero(predicts_zero[@level@]));
  //@ end

  assign {held[0], replaced[0], updated[0], zeros[0], predicted[0], for_checks[0], for_words[0]} = 0;
  genvar l;
  generate
    for (l = 0; l <= TOP; l = l + 1) begin : at
      localparam SIZE = 1 << l;
      if (!KEPT_LEVELS[l]) begin : not_kept
        assign {held[SIZE+:SIZE], replaced[SIZE+:SIZE], updated[SIZE+:SIZE], zeros[SIZE+:SIZE], has_zero[l]} = 0;
      end
      if (!EARLY_LEVELS[l]) begin : not_early
        assign {predicted[SIZE+:SIZE], predicts_zero[l]} = 0;
      end
      // An early check with a register has that one in the signs themselves.
      assign for_checks[SIZE+:SIZE] = DIRECT_LEVELS[l] ? replaced[SIZE+:SIZE] : held[SIZE+:SIZE];
      assign for_words[SIZE+:SIZE] = WRITES_THROUGH ? updated[SIZE+:SIZE] : for_checks[SIZE+:SIZE];
    end
  endgenerate

  // Which of these are used depends on the levels that are built.
  wire unused_inputs = &{
    clk, start, root_signs, root_zeros, write, write_level, write_beat, write_is_g, new_signs, new_zeros,
    a_larger, tied, predicts, is_right, lefts, held, replaced, updated, zeros, predicted
  };
endmodule

`default_nettype wire
