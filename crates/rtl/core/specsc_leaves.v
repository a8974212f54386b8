// A leaf circuit: a tree, an accumulator over the beats, and a decision.
//
// With SMALL_LANES, a leaf of up to that size has a shorter tree of its own, and so ends sooner.
// The first of the END_STAGES is the accumulator's register, and the second follows the decision.
`include "specsc_config.vh"
module specsc_leaves #(
    parameter OPERATIONS = 0,
    parameter TOP = 3,           // the level of the largest leaf
    parameter OFFERED = 4,       // lanes in each half of the operands
    parameter LANES = 8,
    parameter TREE_STAGES = 0,
    parameter SMALL_LANES = 0,
    parameter SMALL_STAGES = 0,
    parameter END_STAGES = 0
) (
    /* verilator lint_off UNUSED */
    input  wire                                clk,
    input  wire [OFFERED*`SPECSC_LLR_BITS-1:0] a,
    input  wire [OFFERED*`SPECSC_LLR_BITS-1:0] b,
    input  wire [                         3:0] level,
    input  wire [          `SPECSC_LEVELS-1:0] beat,
    input  wire                                first,
    input  wire [`SPECSC_OP]                   operation,
    input  wire                                is_small,
    output wire [`SPECSC_FLIPS]                flips,     // each group's flag and weakest position
    output wire                                doubtful
);
  /* verilator lint_off WIDTH */
  localparam W = `SPECSC_LLR_BITS;
  localparam M = W - 1;
  localparam N = `SPECSC_LEVELS;
  localparam LAYERS = $clog2(LANES / 4);
  localparam SUM_BITS = W + (TOP - 2 > LAYERS ? TOP - 2 : LAYERS);
  localparam FOLDED = SUM_BITS + W + 1;
  // A group is {sum, parity, tied, magnitude, rank}; a rank is {half, position in that half}.
  localparam GROUP = FOLDED + N;
  localparam HAS_BEATS = (1 << TOP) > LANES;

  wire [4*(FOLDED+LAYERS)-1:0] folded;
  wire [3:0] tree_level, small_level, decided_level;
  wire [`SPECSC_OP] tree_operation, small_operation, decided_operation;
  wire [N-1:0] tree_beat;
  wire tree_first, takes_small;
  specsc_fold #(LANES, OFFERED, SUM_BITS, TREE_STAGES) tree (clk, a, b, level, beat, folded);
  specsc_cut #(9 + N, TREE_STAGES) beside_tree (
      clk, {level, operation, first, beat}, {tree_level, tree_operation, tree_first, tree_beat});

  wire [4*GROUP-1:0] from_small;
  genvar g;
  generate
    if (SMALL_LANES > 0) begin : short_tree
      localparam SMALL = $clog2(SMALL_LANES / 4);
      localparam HALF = SMALL_LANES / 2;
      wire [4*(FOLDED+SMALL)-1:0] groups;
      specsc_fold #(SMALL_LANES, HALF, SUM_BITS, SMALL_STAGES) tree (
          clk, a[HALF*W-1:0], b[HALF*W-1:0], level, beat, groups);
      specsc_cut #(9, SMALL_STAGES) beside_tree (
          clk, {level, operation, is_small}, {small_level, small_operation, takes_small});
      for (g = 0; g < 4; g = g + 1) begin : group
        wire [FOLDED+SMALL-1:0] own = groups[g*(FOLDED+SMALL)+:FOLDED+SMALL];
        wire [N-2:0] position = (own[SMALL-1:0] << 2) % HALF;
        assign from_small[g*GROUP+:GROUP] = {own[SMALL+:FOLDED], own[SMALL-1], position};
      end
    end else begin : one_tree
      assign {from_small, small_level, small_operation, takes_small} = 0;
    end
  endgenerate

  reg [4*GROUP-1:0] total_q, total_d;
  always @* begin : accumulate
    integer i;
    reg [FOLDED+LAYERS-1:0] own;
    reg [N-2:0] position;
    reg [GROUP-1:0] old, fresh, total;
    for (i = 0; i < 4; i = i + 1) begin
      own = folded[i*(FOLDED+LAYERS)+:FOLDED+LAYERS];
      position = (own[LAYERS-1:0] << 2) % (LANES / 2) | (HAS_BEATS ? tree_beat * (LANES / 2) % (1 << (TOP - 1)) : 0);
      fresh = {own[LAYERS+:FOLDED], own[LAYERS-1], position};
      old = total_q[i*GROUP+:GROUP];
      // A later beat comes first only from the first half, against the second.
      total = fresh[N-1+:M+1] < old[N-1+:M+1] ? fresh : old;
      total[N+M] = total[N+M] || fresh[N+:M] == old[N+:M];
      total[N+W] = old[N+W] ^ fresh[N+W];
      total[N+W+1+:SUM_BITS] = old[N+W+1+:SUM_BITS] + fresh[N+W+1+:SUM_BITS];
      total_d[i*GROUP+:GROUP] = takes_small ? from_small[i*GROUP+:GROUP]
          : tree_first || !HAS_BEATS ? fresh : total;
    end
  end
  always @(posedge clk) total_q <= total_d;

  specsc_cut #(8, END_STAGES > 0 ? 1 : 0) beside_total (
      clk, takes_small ? {small_level, small_operation} : {tree_level, tree_operation},
      {decided_level, decided_operation});

  wire [4*GROUP-1:0] totals = END_STAGES > 0 ? total_q : total_d;
  wire [4*SUM_BITS-1:0] sums;
  wire [4*M-1:0] weakest;
  wire [4*N-1:0] ranks, positions;
  wire [3:0] parities, tied, flags;
  wire is_doubtful;
  generate
    for (g = 0; g < 4; g = g + 1) begin : group
      assign {sums[g*SUM_BITS+:SUM_BITS], parities[g], tied[g], weakest[g*M+:M], ranks[g*N+:N]} =
          totals[g*GROUP+:GROUP];
      assign positions[g*N+:N] = (ranks[g*N+:N-1] | {{N{1'b0}}, ranks[g*N+N-1]} << decided_level >> 1)
          & ((1 << TOP) - 4);
    end
  endgenerate
  specsc_decision #(OPERATIONS, SUM_BITS) decision (
      decided_operation, sums, parities, weakest, ranks, tied, flags, is_doubtful);

  // A word of two bits repeats in the other two groups.
  wire [3:0] repeated = `SPECSC_HAS_PAIR_LEAVES && decided_level == 1 ? {2{flags[1:0]}} : flags;
  specsc_cut #(4 * N + 5, END_STAGES > 0 ? END_STAGES - 1 : 0) after (
      clk, {is_doubtful, positions, repeated}, {doubtful, flips});
endmodule
