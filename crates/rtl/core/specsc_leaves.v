// A leaf circuit: trees that fold each beat, an accumulator over the beats, and a decision.
//
// A leaf's word is given as flips, which specsc_climb applies to its signs or to zeros. Small
// leaves can have a shorter tree of their own, and then end sooner.
`default_nettype none

module specsc_leaves #(
    parameter OFFERED = @OFFERED@,  // lanes in each operand
    parameter LLR_BITS = @LLR_BITS@,
    parameter RANK_BITS = @RANK_BITS@,  // log2 of the largest leaf's size, less 2
    parameter PLACE_BITS = @PLACE_BITS@,  // log2 N, less 2
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter HAS_PAIRS = @HAS_PAIRS@,  // 1: some leaf has only two bits
    parameter TREE_STAGES = @TREE_STAGES@,  // registers in the wide tree
    parameter TOTAL_STAGES = @TOTAL_STAGES@,  // 1: the decision reads the accumulator's register
    parameter DECISION_STAGES = @DECISION_STAGES@  // registers behind the decision
) (
    input wire                        clk,
    input wire [OFFERED*LLR_BITS-1:0] a,          // from the node's first half
    input wire [OFFERED*LLR_BITS-1:0] b,          // from its second half
    input wire [                 3:0] level,      // log2 of the leaf's size
    input wire [       BEAT_BITS-1:0] beat,
    input wire                        is_first,   // the leaf's first beat
    input wire [                 3:0] operation,  // which leaf it is; see specsc_decision
    input wire                        is_small,   // it takes the small tree

    // After the last beat has passed all the registers.
    output wire [             3:0] flip_groups,  // a flag for each position modulo 4
    output reg  [4*PLACE_BITS-1:0] flip_places,  // for each group, its weakest position / 4
    output wire                    doubtful      // a flipped LLR is not strictly the weakest
);
  wire [4*(LLR_BITS+RANK_BITS)-1:0] wide_sums, small_sums, sums;
  wire [4*(LLR_BITS-1)-1:0] wide_weakest, small_weakest, weakest;
  wire [4*RANK_BITS-1:0] wide_ranks, small_ranks, ranks;
  wire [3:0] wide_parities, small_parities, parities, wide_tied, tied;

  // ---- The trees
  wire [3:0] wide_level, wide_operation, small_level, small_operation;
  wire wide_is_first, takes_small;
  specsc_fold #(@wide_tree) wide_tree (
      .clk(clk), .a(a), .b(b), .level(level), .beat(beat), .sums(wide_sums),
      .parities(wide_parities), .weakest(wide_weakest), .ranks(wide_ranks), .tied(wide_tied));
  specsc_cut #(.WIDTH(9), .STAGES(TREE_STAGES)) beside_wide_tree (
      .clk(clk), .in({level, operation, is_first}), .out({wide_level, wide_operation, wide_is_first}));

  //@ each small_tree
  wire [3:0] unused_small_tied;
  specsc_fold #(@small_tree) small_tree (
      .clk(clk), .a(a[@OFFERED@*LLR_BITS-1:0]), .b(b[@OFFERED@*LLR_BITS-1:0]), .level(level), .beat(beat),
      .sums(small_sums), .parities(small_parities), .weakest(small_weakest), .ranks(small_ranks),
      .tied(unused_small_tied));
  specsc_cut #(.WIDTH(9), .STAGES(@STAGES@)) beside_small_tree (
      .clk(clk), .in({level, operation, is_small}), .out({small_level, small_operation, takes_small}));
  //@ else
  wire unused_without_small_tree = is_small;
  assign {small_sums, small_parities, small_weakest, small_ranks} = 0;
  assign {small_level, small_operation, takes_small} = 0;
  //@ end

  // ---- The totals of the leaf
  wire [3:0] decided_level, decided_operation;
  specsc_accumulator #(@accumulator) accumulator (
      .clk(clk), .is_first(wide_is_first), .is_small(takes_small),
      .wide_sums(wide_sums), .wide_parities(wide_parities), .wide_weakest(wide_weakest),
      .wide_ranks(wide_ranks), .wide_tied(wide_tied),
      .small_sums(small_sums), .small_parities(small_parities), .small_weakest(small_weakest),
      .small_ranks(small_ranks),
      .sums(sums), .parities(parities), .weakest(weakest), .ranks(ranks), .tied(tied));
  specsc_cut #(.WIDTH(8), .STAGES(TOTAL_STAGES)) beside_accumulator (
      .clk(clk), .in(takes_small ? {small_level, small_operation} : {wide_level, wide_operation}),
      .out({decided_level, decided_operation}));

  // ---- The decision
  wire [3:0] flags;
  wire is_doubtful;
  specsc_decision #(@decision) decision (
      .operation(decided_operation), .sums(sums), .parities(parities), .weakest(weakest),
      .ranks(ranks), .tied(tied), .flags(flags), .doubtful(is_doubtful));

  // A rank's top bit is the half of the node, whose weight depends on the node's size.
  localparam [RANK_BITS-1:0] TOP_BIT = 1 << (RANK_BITS - 1);
  reg [4*RANK_BITS-1:0] places;
  always @* begin : locate
    integer g, place_bit;
    for (g = 0; g < 4; g = g + 1) begin
      places[g*RANK_BITS+:RANK_BITS] = ranks[g*RANK_BITS+:RANK_BITS] & ~TOP_BIT;
      for (place_bit = 0; place_bit < RANK_BITS; place_bit = place_bit + 1)
        if (ranks[(g+1)*RANK_BITS-1] && {28'd0, decided_level} == place_bit + 3)
          places[g*RANK_BITS+place_bit] = 1'b1;
    end
  end

  // A word of two bits repeats in the other two groups.
  wire [3:0] groups = HAS_PAIRS && decided_level == 1 ? {2{flags[1:0]}} : flags;
  wire [4*RANK_BITS-1:0] places_q;
  specsc_cut #(.WIDTH(4 * RANK_BITS + 5), .STAGES(DECISION_STAGES)) decision_cut (
      .clk(clk), .in({is_doubtful, places, groups}), .out({doubtful, places_q, flip_groups}));
  always @* begin : widen
    integer g;
    flip_places = 0;
    for (g = 0; g < 4; g = g + 1) flip_places[g*PLACE_BITS+:RANK_BITS] = places_q[g*RANK_BITS+:RANK_BITS];
  end
endmodule

`default_nettype wire
