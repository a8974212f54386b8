// Builds a finished node's word, and combines it with its left siblings' up to level LEVEL.
//
// Every word is the node's signs, or zeros, with some bits flipped. A combine is linear, so the
// signs climb while the leaf's tree is still at work, and the flips join them at the very end.
`include "specsc_config.vh"
module specsc_climb #(
    parameter LEVEL = 3,
    parameter [15:0] SIGNED_LEVELS = 0,  // where a word can be made of signs
    parameter TAKES_LATE = 0             // an accepted word may be built a cycle later
) (
    /* verilator lint_off UNUSED */
    input wire clk,

    input wire                       finishes,  // from the datapath
    input wire [`SPECSC_INSTRUCTION] finished,
    input wire [`SPECSC_FLIPS]       leaf_flips,
    input wire [`SPECSC_FLIPS]       merged_flips,

    input wire                       accepts,   // from a check, which drops the datapath's work
    input wire [`SPECSC_INSTRUCTION] accepted,
    input wire [`SPECSC_FLIPS]       accepted_flips,

    // Level l is in bits 2^l to 2^(l+1) - 1 of these two.
    input  wire [(2<<LEVEL)-1:0] signs,
    output reg  [(2<<LEVEL)-1:0] lefts_q,
    output reg  [(1<<LEVEL)-1:0] word_q,
    output reg  [`SPECSC_FLIPS]  flips_q   // a wider leaf's flips apply to one part of its word
);
  /* verilator lint_off WIDTH */
  localparam N = `SPECSC_LEVELS;
  localparam SIZE = 1 << LEVEL;
  localparam AHEAD = `SPECSC_READ_CYCLES > 0 ? 1 : 0;
  localparam PLAN = 5 * (LEVEL + 1) + 2;

  // An instruction's fields as a bit for each level, worked out a cycle ahead where there is one.
  function [PLAN-1:0] plan_of(input [`SPECSC_INSTRUCTION] fields);
    reg [LEVEL:0] from, top, within_leaf, with_left, with_zeros;
    reg [2:0] way;
    begin
      from = fields[`SPECSC_TAKES_SIGNS] << fields[`SPECSC_WORD_LEVEL];
      within_leaf = fields[`SPECSC_TAKES_SIGNS] ? ~(-1 << fields[`SPECSC_WORD_LEVEL]) : 0;
      top = 1 << fields[`SPECSC_TOP];
      with_left = fields[`SPECSC_LEFTS];
      with_zeros = fields[`SPECSC_ZEROS];
      way = fields[`SPECSC_PATH];
      plan_of = {way == `SPECSC_PATH_MERGED, way == `SPECSC_PATH_TREE || way == `SPECSC_PATH_SMALL,
                 from, top, within_leaf, with_left, with_zeros};
    end
  endfunction

  wire is_late = TAKES_LATE && accepts, is_prompt = !TAKES_LATE && accepts;
  wire is_due;
  wire [PLAN-1:0] planned;
  wire [`SPECSC_FLIPS] late_flips;
  specsc_cut #(1 + PLAN + 4 * N + 4, AHEAD) ahead (
      clk,
      {is_late || (finishes && !accepts), is_late ? plan_of(accepted) : plan_of(finished),
       is_late ? accepted_flips : {4 * N + 4{1'b0}}},
      {is_due, planned, late_flips});

  wire is_merged, is_leaf;
  wire [LEVEL:0] from, top, within_leaf, with_left, with_zeros;
  assign {is_merged, is_leaf, from, top, within_leaf, with_left, with_zeros} =
      is_prompt ? plan_of(accepted) : planned;
  wire [`SPECSC_FLIPS] flips = (is_leaf ? leaf_flips : 0) | (is_merged ? merged_flips : 0)
      | (is_prompt ? accepted_flips : late_flips);

  // Above `top` the word only repeats.
  genvar l;
  generate
    for (l = 0; l <= LEVEL; l = l + 1) begin : level
      localparam WIDTH = 1 << l;
      wire [WIDTH-1:0] own = SIGNED_LEVELS[l] && from[l] ? signs[WIDTH+:WIDTH] : {WIDTH{1'b0}};
      wire [WIDTH-1:0] bits;
      if (l == 0) begin : bottom
        assign bits = own;
      end else begin : combine
        localparam HALF = WIDTH / 2;
        wire [HALF-1:0] left = with_left[l-1] ? lefts_q[HALF+:HALF] : {HALF{1'b0}};
        wire [HALF-1:0] right = with_zeros[l-1] ? {HALF{1'b0}} : level[l-1].bits;
        assign bits = {right, level[l-1].bits ^ left} ^ own;
      end
    end

    // Which positions the flips reach: one in each repetition of the leaf, or all of a group.
    for (l = 2; l <= LEVEL; l = l + 1) begin : reach
      wire [(1<<l)-1:0] bits;
      if (l == 2) begin : groups
        assign bits = ~({4{with_zeros[0]}} & 4'b1010 | {4{with_zeros[1]}} & 4'b1100);
      end else begin : halves
        wire [3:0] upper = {flips[4+3*N+l-1], flips[4+2*N+l-1], flips[4+N+l-1], flips[4+l-1]};
        wire [3:0] in_upper = with_zeros[l-1] ? 4'h0 : within_leaf[l-1] ? upper : 4'hf;
        wire [3:0] in_lower = within_leaf[l-1] ? ~upper : 4'hf;
        assign bits = {reach[l-1].bits & {1 << (l - 3) {in_upper}}, reach[l-1].bits & {1 << (l - 3) {in_lower}}};
      end
    end
  endgenerate

  wire [SIZE-1:0] word = level[LEVEL].bits ^ (reach[LEVEL].bits & {SIZE / 4{flips[3:0]}});
  wire is_written = is_due || is_prompt;
  always @(posedge clk) if (is_written) {word_q, flips_q} <= {word, flips};

  generate
    for (l = 0; l < LEVEL; l = l + 1) begin : keep
      always @(posedge clk) if (is_written && top[l]) lefts_q[(1<<l)+:(1<<l)] <= word[(1<<l)-1:0];
    end
  endgenerate
  always @(posedge clk) {lefts_q[SIZE+:SIZE], lefts_q[0]} <= 0;
endmodule
