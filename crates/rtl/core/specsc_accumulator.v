// Joins the four groups of each beat of a leaf to those of its earlier beats.
`default_nettype none

module specsc_accumulator #(
    parameter LLR_BITS      = 6,
    parameter RANK_BITS     = 1,  // log2 of the largest leaf's size, less 2
    parameter HAS_BEATS     = 0,  // 1: a leaf can have several beats
    parameter HAS_SUMS      = 0,  // 1: the sums are built
    parameter HAS_MINIMA    = 0,  // 1: the parities, the weakest LLRs and their ranks are built
    parameter GIVES_TIES    = 0,  // 1: and the ties
    parameter IS_REGISTERED = 0   // 1: the totals come from the register, a cycle later
) (
    input wire clk,
    input wire is_first,  // the first beat of a leaf
    input wire is_small,  // take the small tree's groups, which are a whole leaf

    // The groups of the wide tree, of the small one, and of the leaf so far; see specsc_fold.
    input  wire [4*(LLR_BITS+RANK_BITS)-1:0] wide_sums,     small_sums,
    input  wire [                       3:0] wide_parities, small_parities,
    input  wire [        4*(LLR_BITS-1)-1:0] wide_weakest,  small_weakest,
    input  wire [           4*RANK_BITS-1:0] wide_ranks,    small_ranks,
    input  wire [                       3:0] wide_tied,
    output wire [4*(LLR_BITS+RANK_BITS)-1:0] sums,
    output wire [                       3:0] parities,
    output wire [        4*(LLR_BITS-1)-1:0] weakest,
    output wire [           4*RANK_BITS-1:0] ranks,
    output wire [                       3:0] tied
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam S = LLR_BITS + RANK_BITS;  // of a sum
  localparam R = RANK_BITS;
  localparam STAGES = HAS_BEATS || IS_REGISTERED ? 1 : 0;

  reg  [4*S-1:0] sums_d;
  reg  [4*M-1:0] weakest_d;
  reg  [4*R-1:0] ranks_d;
  reg  [    3:0] parities_d, tied_d;
  wire [4*S-1:0] sums_q;
  wire [4*M-1:0] weakest_q;
  wire [4*R-1:0] ranks_q;
  wire [    3:0] parities_q, tied_q;

  always @* begin : accumulate
    integer g;
    {sums_d, parities_d, weakest_d, ranks_d, tied_d} =
        {wide_sums, wide_parities, wide_weakest, wide_ranks, wide_tied};
    for (g = 0; g < 4; g = g + 1)
      if (HAS_BEATS && !is_first) begin
        sums_d[g*S+:S] = sums_q[g*S+:S] + wide_sums[g*S+:S];
        parities_d[g] = parities_q[g] ^ wide_parities[g];
        // A later beat has the lower position only if it is from the first half, against the second.
        if ({wide_weakest[g*M+:M], wide_ranks[g*R+R-1]} >= {weakest_q[g*M+:M], ranks_q[g*R+R-1]})
          {weakest_d[g*M+:M], ranks_d[g*R+:R], tied_d[g]} = {weakest_q[g*M+:M], ranks_q[g*R+:R], tied_q[g]};
        tied_d[g] = tied_d[g] || wide_weakest[g*M+:M] == weakest_q[g*M+:M];
      end
    if (is_small)
      {sums_d, parities_d, weakest_d, ranks_d} = {small_sums, small_parities, small_weakest, small_ranks};
  end

  generate
    if (HAS_SUMS && STAGES > 0) begin : sum_register
      specsc_cut #(.WIDTH(4 * S), .STAGES(1)) cut (.clk(clk), .in(sums_d), .out(sums_q));
    end else begin : no_sum_register
      wire unused_clock = clk;
      assign sums_q = 0;
    end
    if (HAS_MINIMA && STAGES > 0) begin : minimum_register
      specsc_cut #(.WIDTH(4 * S), .STAGES(1)) cut (
          .clk(clk), .in({parities_d, weakest_d, ranks_d}), .out({parities_q, weakest_q, ranks_q}));
    end else begin : no_minimum_register
      assign {parities_q, weakest_q, ranks_q} = 0;
    end
    if (GIVES_TIES && STAGES > 0) begin : tie_register
      specsc_cut #(.WIDTH(4), .STAGES(1)) cut (.clk(clk), .in(tied_d), .out(tied_q));
    end else begin : no_tie_register
      assign tied_q = 0;
    end
  endgenerate

  assign {sums, parities, weakest, ranks, tied} = IS_REGISTERED
      ? {sums_q, parities_q, weakest_q, ranks_q, tied_q} : {sums_d, parities_d, weakest_d, ranks_d, tied_d};
endmodule

`default_nettype wire
