// The partial sums up to level TOP: builds a finished node's word, and combines it with the words of
// its left siblings. We say that the word climbs the tree.
//
// Every word is the node's signs, or zeros, with some bits flipped. A combine is linear, so the
// signs climb while the leaf's tree is still at work, and the flips join them at the very end.
// In a vector of all levels, level l has the 2^l bits from bit 2^l on.
`default_nettype none

module specsc_climb #(
    parameter TOP = 3,
    parameter PLACE_BITS = 1,            // log2 N, less 2
    parameter [15:0] SIGNED_LEVELS = 0,  // bit l: a word of level l can start from signs
    parameter PLAN_STAGES = 0,           // 1: a plan comes a cycle before its flips
    parameter DELAYS_ACCEPTED = 0,       // 1: an accepted word takes that register too
    parameter ACCEPTS_FLIPS = 0,         // 1: an accepted word can have flips
    parameter KEEPS_PLACES = 0           // 1: `places_q` is built
) (
    input wire clk,

    // A word from the datapath, and its plan.
    input wire           finishes,
    input wire           is_leaf,      // its flips are the leaf circuit's,
    input wire           is_merged,    // or the merged leaf's, or else it has none
    input wire           takes_signs,  // it starts from its signs, not from zeros
    input wire [    3:0] word_level,
    input wire [    3:0] top_level,    // the level to which it climbs
    input wire [TOP-1:0] lefts,        // bit l: at level l it meets a left sibling,
    input wire [TOP-1:0] zero_rights,  // or an all-frozen right one

    // Their flips; see specsc_leaves.
    input wire [             3:0] leaf_groups,
    input wire [4*PLACE_BITS-1:0] leaf_places,
    input wire [             3:0] merged_groups,
    input wire [4*PLACE_BITS-1:0] merged_places,

    // A word that a check has accepted, likewise. It starts from signs, and overrides the datapath's.
    input wire                    accepts,
    input wire [             3:0] accepted_level,
    input wire [             3:0] accepted_top,
    input wire [         TOP-1:0] accepted_lefts,
    input wire [         TOP-1:0] accepted_zero_rights,
    input wire [             3:0] accepted_groups,
    input wire [4*PLACE_BITS-1:0] accepted_places,

    input  wire [    (2<<TOP)-1:0] signs,
    output wire [    (1<<TOP)-1:0] left_words,  // of each level below TOP
    output reg  [    (1<<TOP)-1:0] word_q,      // the latest; above its own level it repeats
    output wire [4*PLACE_BITS-1:0] places_q     // a leaf above TOP has its flips in one part of its word
);
  localparam SIZE = 1 << TOP;
  localparam FLIP_BITS = 4 + 4 * PLACE_BITS;

  // ---- The plan, decoded into a bit for each level
  localparam PLAN_BITS = 5 * TOP + 1;
  function [PLAN_BITS-1:0] decode(input from_signs, input [3:0] from, input [3:0] to, input [2*TOP-1:0] siblings);
    decode = {
      {{TOP{1'b0}}, from_signs} << from,
      from_signs ? ~({TOP{1'b1}} << from) : {TOP{1'b0}},
      {{TOP - 1{1'b0}}, 1'b1} << to,
      siblings
    };
  endfunction

  wire [PLAN_BITS+1:0] of_datapath = {is_leaf, is_merged, decode(takes_signs, word_level, top_level, {lefts, zero_rights})};
  wire [PLAN_BITS+1:0] of_check = {2'b00, decode(1'b1, accepted_level, accepted_top, {accepted_lefts, accepted_zero_rights})};
  wire accepts_later = DELAYS_ACCEPTED && accepts, accepts_now = !DELAYS_ACCEPTED && accepts;

  wire is_due;
  wire [PLAN_BITS+1:0] planned;
  wire [FLIP_BITS-1:0] delayed_flips;
  specsc_cut #(.WIDTH(PLAN_BITS + 3), .STAGES(PLAN_STAGES)) plan_cut (
      .clk(clk), .in({accepts_later || (finishes && !accepts), accepts_later ? of_check : of_datapath}),
      .out({is_due, planned}));
  specsc_cut #(.WIDTH(FLIP_BITS), .STAGES(DELAYS_ACCEPTED * ACCEPTS_FLIPS)) flip_cut (
      .clk(clk), .in(ACCEPTS_FLIPS && accepts_later ? {accepted_places, accepted_groups} : {FLIP_BITS{1'b0}}),
      .out(delayed_flips));

  wire from_leaf, from_merged;
  wire [TOP:0] starts_at;
  wire [TOP-1:0] within_leaf, ends_at, with_left, with_zeros;
  assign {from_leaf, from_merged, starts_at, within_leaf, ends_at, with_left, with_zeros} =
      accepts_now ? of_check : planned;

  wire [3:0] groups;
  wire [4*PLACE_BITS-1:0] places;
  assign {places, groups} = (from_leaf ? {leaf_places, leaf_groups} : {FLIP_BITS{1'b0}})
      | (from_merged ? {merged_places, merged_groups} : {FLIP_BITS{1'b0}})
      | (accepts_now ? {accepted_places, accepted_groups} : delayed_flips);

  // ---- The signs climb
  genvar l;
  generate
    for (l = 0; l <= TOP; l = l + 1) begin : level
      localparam WIDTH = 1 << l;
      wire [WIDTH-1:0] own = SIGNED_LEVELS[l] && starts_at[l] ? signs[WIDTH+:WIDTH] : {WIDTH{1'b0}};
      wire [WIDTH-1:0] bits;
      if (l == 0) begin : bottom
        assign bits = own;
      end else begin : combine
        localparam HALF = WIDTH / 2;
        wire [HALF-1:0] left = with_left[l-1] ? left_words[HALF+:HALF] : {HALF{1'b0}};
        wire [HALF-1:0] right = with_zeros[l-1] ? {HALF{1'b0}} : level[l-1].bits;
        assign bits = {right, level[l-1].bits ^ left} ^ own;
      end
    end

    // ---- The positions that the flips reach: one in each repetition of the leaf, or all of a group
    for (l = 2; l <= TOP; l = l + 1) begin : reach
      wire [(1<<l)-1:0] bits;
      if (l == 2) begin : of_groups
        assign bits = ~({4{with_zeros[0]}} & 4'b1010 | {4{with_zeros[1]}} & 4'b1100);
      end else begin : of_halves
        wire [3:0] is_upper = {places[3*PLACE_BITS+l-3], places[2*PLACE_BITS+l-3], places[PLACE_BITS+l-3], places[l-3]};
        wire [3:0] in_upper = with_zeros[l-1] ? 4'h0 : within_leaf[l-1] ? is_upper : 4'hf;
        wire [3:0] in_lower = within_leaf[l-1] ? ~is_upper : 4'hf;
        assign bits = {reach[l-1].bits & {1 << (l - 3) {in_upper}}, reach[l-1].bits & {1 << (l - 3) {in_lower}}};
      end
    end
  endgenerate

  // ---- The word is kept, and at the level where it ends also as a left sibling
  wire [SIZE-1:0] word = level[TOP].bits ^ (reach[TOP].bits & {SIZE / 4{groups}});
  wire is_written = is_due || accepts_now;
  always @(posedge clk) if (is_written) word_q <= word;

  assign left_words[0] = 1'b0;
  generate
    for (l = 0; l < TOP; l = l + 1) begin : sibling
      reg [(1<<l)-1:0] left_q;
      always @(posedge clk) if (is_written && ends_at[l]) left_q <= word[(1<<l)-1:0];
      assign left_words[(1<<l)+:(1<<l)] = left_q;
    end
    if (KEEPS_PLACES) begin : kept_places
      specsc_cut #(.WIDTH(4 * PLACE_BITS), .STAGES(1)) cut (
          .clk(clk), .in(is_written ? places : places_q), .out(places_q));
    end else begin : no_places
      assign places_q = 0;
    end
  endgenerate

  wire unused_bits = &{signs, within_leaf, places, left_words[0]};
endmodule

`default_nettype wire
