// Folds one beat of a leaf into four groups, by position modulo 4: their sums, parities and weakest
// LLRs. Every leaf but R0 and R1 is decided from those.
`default_nettype none

module specsc_fold #(
    parameter LANES = 8,        // of the trees; half come from each half of the node
    parameter OFFERED = 4,      // lanes in each operand. A beat takes one slice of them
    parameter LLR_BITS = 6,
    parameter RANK_BITS = 1,    // log2 of the largest leaf's size, less 2
    parameter BEAT_BITS = 1,
    parameter HAS_BEATS = 0,    // 1: a leaf can be larger than the trees
    parameter HAS_SUMS = 0,     // 1: the adder tree is built
    parameter HAS_MINIMA = 0,   // 1: the comparator tree is built
    parameter GIVES_TIES = 0,   // 1: and it marks ties
    parameter STAGES = 0,       // registers in all
    parameter [127:0] CUTS = 0  // byte l: those behind layer l of the trees
) (
    input wire                        clk,
    input wire [OFFERED*LLR_BITS-1:0] a,      // from the node's first half
    input wire [OFFERED*LLR_BITS-1:0] b,      // from its second half
    input wire [                 3:0] level,  // log2 of the leaf's size
    input wire [       BEAT_BITS-1:0] beat,

    // For each group, STAGES cycles later.
    output wire [4*(LLR_BITS+RANK_BITS)-1:0] sums,
    output wire [                       3:0] parities,
    output wire [        4*(LLR_BITS-1)-1:0] weakest,   // the least magnitude
    output wire [           4*RANK_BITS-1:0] ranks,     // its half, then its place in that half / 4
    output wire [                       3:0] tied       // another of the group is as weak
);
  localparam HALF = LANES / 2;
  localparam SLICES = OFFERED / HALF;
  localparam LAYERS = $clog2(LANES / 4);

  // ---- The lanes of this beat
  wire [31:0] slice = {{32 - BEAT_BITS{1'b0}}, beat} % SLICES;
  reg [LANES*LLR_BITS-1:0] llrs;
  reg [LANES-1:0] used;
  always @* begin : gather
    integer i;
    reg [HALF*LLR_BITS-1:0] first, second;
    {first, second} = 0;
    for (i = 0; i < SLICES; i = i + 1)
      if (slice == i) {first, second} = {a[i*HALF*LLR_BITS+:HALF*LLR_BITS], b[i*HALF*LLR_BITS+:HALF*LLR_BITS]};
    // A node of two or four values lies in the first four lanes, in its own order.
    if (level == 1) first[LLR_BITS+:LLR_BITS] = second[0+:LLR_BITS];
    if (level == 2) first[2*LLR_BITS+:2*LLR_BITS] = second[0+:2*LLR_BITS];
    llrs = {second, first};
    for (i = 0; i < LANES; i = i + 1)
      used[i] = i < 4 ? i < 2 || level > 1 : level > 2 && {28'd0, level} > $clog2(i % HALF + 1);
  end

  // ---- The trees
  genvar g;
  generate
    if (HAS_SUMS) begin : adders
      specsc_sum_tree #(
          .LANES(LANES), .LLR_BITS(LLR_BITS), .SUM_BITS(LLR_BITS + RANK_BITS), .CUTS(CUTS)
      ) tree (
          .clk(clk), .llrs(llrs), .used(used), .sums(sums));
    end else begin : no_adders
      assign sums = 0;
    end

    if (HAS_MINIMA) begin : comparators
      wire [4*LAYERS-1:0] indices;
      specsc_minimum_tree #(
          .LANES(LANES), .GROUPS(4), .LLR_BITS(LLR_BITS), .GIVES_TIES(GIVES_TIES), .CUTS(CUTS)
      ) tree (
          .clk(clk), .llrs(llrs), .used(used), .parities(parities), .weakest(weakest),
          .indices(indices), .tied(tied));

      wire [BEAT_BITS-1:0] folded_beat;
      specsc_cut #(.WIDTH(BEAT_BITS), .STAGES(HAS_BEATS * STAGES)) beat_cut (
          .clk(clk), .in(HAS_BEATS ? beat : {BEAT_BITS{1'b0}}), .out(folded_beat));
      for (g = 0; g < 4; g = g + 1) begin : group
        // The top bit of an index is the node's half, and the beat goes between it and the rest.
        wire [31:0] index = {{32 - LAYERS{1'b0}}, indices[g*LAYERS+:LAYERS]};
        wire [31:0] place = {{32 - BEAT_BITS{1'b0}}, folded_beat} * (HALF / 4) | index % (HALF / 4);
        wire [31:0] rank = index / (HALF / 4) << (RANK_BITS - 1) | place % (1 << (RANK_BITS - 1));
        wire unused_rank_bits = &rank[31:RANK_BITS];
        assign ranks[g*RANK_BITS+:RANK_BITS] = rank[RANK_BITS-1:0];
      end
    end else begin : no_comparators
      assign {parities, weakest, ranks, tied} = 0;
    end
  endgenerate
endmodule

`default_nettype wire
