// What a leaf makes of its four groups: a flag for each.
//
// A leaf that TAKES_SIGNS flips the weakest LLR of each flagged group; any other sets all the bits
// of each flagged group. To add a leaf, add its operation here and in bind's catalog.
`include "specsc_config.vh"
module specsc_decision #(
    parameter OPERATIONS = 0,  // bit c: the operation with the code c is built
    parameter SUM_BITS = 8
) (
    /* verilator lint_off UNUSED */
    input  wire [`SPECSC_OP]                   operation,
    input  wire [              4*SUM_BITS-1:0] sums,
    input  wire [                         3:0] parities,
    input  wire [4*(`SPECSC_LLR_BITS-1)-1:0]   weakest,  // magnitudes,
    input  wire [        4*`SPECSC_LEVELS-1:0] ranks,    // which sort as their positions do
    input  wire [                         3:0] tied,     // another of the group is as weak
    output reg  [                         3:0] flags,
    output reg                                 doubtful  // a flipped LLR is not strictly the weakest
);
  /* verilator lint_off WIDTH */
  localparam M = `SPECSC_LLR_BITS - 1;
  localparam N = `SPECSC_LEVELS;

  wire signed [SUM_BITS-1:0] s0 = sums[0+:SUM_BITS], s1 = sums[SUM_BITS+:SUM_BITS];
  wire signed [SUM_BITS-1:0] s2 = sums[2*SUM_BITS+:SUM_BITS], s3 = sums[3*SUM_BITS+:SUM_BITS];
  wire signed [SUM_BITS:0] even_sum = s0 + s2, odd_sum = s1 + s3;
  wire signed [SUM_BITS+1:0] sum = even_sum + odd_sum;
  wire [3:0] signs = {s3[SUM_BITS-1], s2[SUM_BITS-1], s1[SUM_BITS-1], s0[SUM_BITS-1]};

  function runs(input [`SPECSC_OP] given, input [`SPECSC_OP] code);
    runs = OPERATIONS[code] && given == code;
  endfunction

  function [M+1:0] total(input [4*(M+2)-1:0] four);
    total = (four[0+:M+2] + four[M+2+:M+2]) + (four[2*(M+2)+:M+2] + four[3*(M+2)+:M+2]);
  endfunction

  // |y| < |x|. Taking the absolute values first would put two carry chains in a row.
  function is_smaller(input [SUM_BITS-1:0] y, input [SUM_BITS-1:0] x);
    reg [SUM_BITS-1:0] both;
    reg cancel, negative;
    begin
      negative = x[SUM_BITS-1];
      both = x + y;
      cancel = (x ^ y) == (x | y) << 1;
      if (negative == y[SUM_BITS-1]) is_smaller = negative ^ ({y, 1'b0} < {x, negative});
      else is_smaller = negative == both[SUM_BITS-1] && !cancel;
    end
  endfunction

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
        is_weaker = {weakest[j*M+:M], ranks[j*N+:N]} < {weakest[i*M+:M], ranks[i*N+:N]};
        is_equal = weakest[j*M+:M] == weakest[i*M+:M];
        weakest_of_all[i] = weakest_of_all[i] && !is_weaker;
        weakest_of_all[j] = weakest_of_all[j] && is_weaker;
        tied_in_all[i] = tied_in_all[i] || is_equal;
        tied_in_all[j] = tied_in_all[j] || is_equal;
        if (j == i + 2) begin
          {weakest_of_pair[j], weakest_of_pair[i]} = {is_weaker, !is_weaker};
          {tied_in_pair[j], tied_in_pair[i]} = {tied[j] || is_equal, tied[i] || is_equal};
        end
        is_weaker = is_smaller(sums[j*SUM_BITS+:SUM_BITS], sums[i*SUM_BITS+:SUM_BITS]);
        weakest_sum[i] = weakest_sum[i] && !is_weaker;
        weakest_sum[j] = weakest_sum[j] && is_weaker;
      end
      to_even[i*(M+2)+:M+2] = parities[i] ? weakest[i*M+:M] : 0;
      to_odd[i*(M+2)+:M+2] = parities[i] ? 0 : weakest[i*M+:M];
    end
    odd_is_cheaper = total(to_odd) < total(to_even);
  end

  // The flags of each operation. Those that are not built are never chosen.
  always @* begin : choose
    reg [3:0] odd_pairs;
    odd_pairs = {2{parities[3:2] ^ parities[1:0]}};
    {flags, doubtful} = 0;
    if (runs(operation, `SPECSC_OP_REP)) flags = {4{sum[SUM_BITS+1]}};
    if (runs(operation, `SPECSC_OP_REP_2)) flags = {2{odd_sum[SUM_BITS], even_sum[SUM_BITS]}};
    if (runs(operation, `SPECSC_OP_PCR)) flags = signs ^ (weakest_sum & {4{^signs}});
    if (runs(operation, `SPECSC_OP_RPC)) flags = parities ^ {4{odd_is_cheaper}};
    if (runs(operation, `SPECSC_OP_SPC)) begin
      flags = weakest_of_all & {4{^parities}};
      doubtful = |(flags & tied_in_all);
    end
    if (runs(operation, `SPECSC_OP_SPC_2)) begin
      flags = weakest_of_pair & odd_pairs;
      doubtful = |(flags & tied_in_pair);
    end
    if (runs(operation, `SPECSC_OP_SPC_4)) begin
      flags = parities;
      doubtful = |(flags & tied);
    end
  end
endmodule
