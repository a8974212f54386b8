// What a leaf makes of its four groups: a flag for each.
//
// A leaf whose word starts from its signs flips the weakest LLR of each flagged group. Any other
// starts from zeros, and sets all the bits of each flagged group.
`default_nettype none

module specsc_decision #(
    parameter LLR_BITS  = 6,
    parameter RANK_BITS = 1,  // log2 of the largest leaf's size, less 2
    // Each leaf's value of `operation`, or -1 if it is not built.
    parameter REP       = -1,
    parameter REP_2     = -1,
    parameter PCR       = -1,
    parameter SPC       = -1,
    parameter SPC_2     = -1,
    parameter RPC       = -1,
    parameter SPC_4     = -1  // SPC on each of the four groups, for a parity search
) (
    input wire [3:0] operation,

    // The groups; see specsc_fold.
    input wire [4*(LLR_BITS+RANK_BITS)-1:0] sums,
    input wire [                       3:0] parities,
    input wire [        4*(LLR_BITS-1)-1:0] weakest,
    input wire [           4*RANK_BITS-1:0] ranks,
    input wire [                       3:0] tied,

    output reg [3:0] flags,
    output reg       doubtful  // a flipped LLR is not strictly the weakest
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam S = LLR_BITS + RANK_BITS;  // of a sum
  localparam R = RANK_BITS;

  // ---- The sums of REP and REP-2
  wire [3:0] signs = {sums[4*S-1], sums[3*S-1], sums[2*S-1], sums[S-1]};
  wire [S:0] even_sum = {signs[0], sums[0+:S]} + {signs[2], sums[2*S+:S]};
  wire [S:0] odd_sum = {signs[1], sums[S+:S]} + {signs[3], sums[3*S+:S]};
  wire [S+1:0] sum = {even_sum[S], even_sum} + {odd_sum[S], odd_sum};
  wire unused_sum_bits = &sum[S:0];

  // ---- Comparisons between the groups
  // |y| < |x|. Taking the absolute values first would put two carry chains in a row.
  function is_smaller(input [S-1:0] y, input [S-1:0] x);
    reg negative, cancel, sum_is_negative;
    begin
      negative = x[S-1];
      sum_is_negative = |((x + y) >> (S - 1));
      cancel = (x ^ y) == (x | y) << 1;
      if (negative == y[S-1]) is_smaller = negative ^ ({y, 1'b0} < {x, negative});
      else is_smaller = negative == sum_is_negative && !cancel;
    end
  endfunction

  function [M+1:0] total(input [4*(M+2)-1:0] four);
    total = (four[0+:M+2] + four[M+2+:M+2]) + (four[2*(M+2)+:M+2] + four[3*(M+2)+:M+2]);
  endfunction

  // Each has a bit for each group. A pair is the two even groups, or the two odd ones.
  reg [3:0] weakest_of_all, weakest_of_pair, weakest_sum, tied_in_all, tied_in_pair;
  reg odd_is_cheaper;
  always @* begin : compare
    integer i, j;
    reg is_weaker, is_equal;
    reg [4*(M+2)-1:0] to_even, to_odd;
    {weakest_of_all, weakest_of_pair, weakest_sum} = 12'hfff;
    {tied_in_all, tied_in_pair} = {tied, tied};
    for (i = 0; i < 4; i = i + 1) begin
      for (j = i + 1; j < 4; j = j + 1) begin
        is_weaker = {weakest[j*M+:M], ranks[j*R+:R]} < {weakest[i*M+:M], ranks[i*R+:R]};
        is_equal = weakest[j*M+:M] == weakest[i*M+:M];
        weakest_of_all[i] = weakest_of_all[i] && !is_weaker;
        weakest_of_all[j] = weakest_of_all[j] && is_weaker;
        tied_in_all[i] = tied_in_all[i] || is_equal;
        tied_in_all[j] = tied_in_all[j] || is_equal;
        if (j == i + 2) begin
          {weakest_of_pair[j], weakest_of_pair[i]} = {is_weaker, !is_weaker};
          {tied_in_pair[j], tied_in_pair[i]} = {tied[j] || is_equal, tied[i] || is_equal};
        end
        is_weaker = is_smaller(sums[j*S+:S], sums[i*S+:S]);
        weakest_sum[i] = weakest_sum[i] && !is_weaker;
        weakest_sum[j] = weakest_sum[j] && is_weaker;
      end
      to_even[i*(M+2)+:M+2] = {2'b00, parities[i] ? weakest[i*M+:M] : {M{1'b0}}};
      to_odd[i*(M+2)+:M+2] = {2'b00, parities[i] ? {M{1'b0}} : weakest[i*M+:M]};
    end
    odd_is_cheaper = total(to_odd) < total(to_even);
  end

  // ---- The flags of each leaf
  function runs(input [3:0] given, input integer code);
    runs = code >= 0 && given == code[3:0];
  endfunction

  always @* begin
    {flags, doubtful} = 0;
    if (runs(operation, REP)) flags = {4{sum[S+1]}};
    if (runs(operation, REP_2)) flags = {2{odd_sum[S], even_sum[S]}};
    if (runs(operation, PCR)) flags = signs ^ (weakest_sum & {4{^signs}});
    if (runs(operation, RPC)) flags = parities ^ {4{odd_is_cheaper}};
    if (runs(operation, SPC)) begin
      flags = weakest_of_all & {4{^parities}};
      doubtful = |(flags & tied_in_all);
    end
    if (runs(operation, SPC_2)) begin
      flags = weakest_of_pair & {2{parities[3:2] ^ parities[1:0]}};
      doubtful = |(flags & tied_in_pair);
    end
    if (runs(operation, SPC_4)) begin
      flags = parities;
      doubtful = |(flags & tied);
    end
  end
endmodule

`default_nettype wire
