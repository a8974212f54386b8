// What a leaf or a bit offers to one path: its best word, that word's penalty, and the cost of the
// next split. Whatever does not fit a metric saturates.
`default_nettype none

module specsc_list_offer #(
    parameter LLR_BITS    = 6,
    parameter METRIC_BITS = 8,
    parameter MASS_BITS   = 8,  // at least LLR_BITS
    parameter FLIPS       = 1   // the weakest LLRs that are found, and at least 1
) (
    input wire clk,

    // See specsc_list_sequencer.
    input wire [2:0] kind,
    input wire       is_bit,
    input wire       prices,     // `opens` or `splits`
    input wire [2:0] next_rank,

    // A single bit's LLR, in the cycle in which it is worked out.
    input wire                has_bit,
    input wire [LLR_BITS-1:0] bit_llr,
    // A bit that is not free pays in the cycle after its end, when its value is known.
    input wire                weighs_bit,
    input wire                bit_value,

    // See specsc_list_masses and specsc_list_weakest.
    input wire [         MASS_BITS-1:0] positive,
    input wire [         MASS_BITS-1:0] negative,
    input wire                          parity,
    input wire [FLIPS*(LLR_BITS-1)-1:0] magnitudes,

    output reg                      first_flip,  // the best word flips the weakest bit, or is all ones
    output wire [  METRIC_BITS-1:0] penalty,
    output reg  [2*METRIC_BITS-1:0] costs_q      // for a path without that flip, and for one with it
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam [2:0] R0 = 3'd0, REP = 3'd1, SPC = 3'd3;

  function [MASS_BITS-1:0] widened(input [M-1:0] magnitude);
    widened = {{MASS_BITS - M{1'b0}}, magnitude};
  endfunction

  function [METRIC_BITS-1:0] saturated(input [MASS_BITS-1:0] mass);
    reg [MASS_BITS+METRIC_BITS-1:0] wide;
    begin
      wide = {{METRIC_BITS{1'b0}}, mass};
      saturated = wide[METRIC_BITS-1:0] | {METRIC_BITS{|wide[METRIC_BITS+:MASS_BITS]}};
    end
  endfunction

  reg [LLR_BITS-1:0] bit_q;
  wire [LLR_BITS-1:0] bit_d = has_bit ? bit_llr : bit_q;
  wire [MASS_BITS-1:0] weakest = widened(magnitudes[M-1:0]);
  wire is_negative = negative > positive;

  reg [MASS_BITS-1:0] paid, next_weakest, cost, cost_with_flip;
  always @* begin : price
    integer rank;
    next_weakest = weakest;
    for (rank = 1; rank < FLIPS; rank = rank + 1)
      if (next_rank == rank[2:0]) next_weakest = widened(magnitudes[rank*M+:M]);
    {first_flip, paid, cost} = {1'b0, {MASS_BITS{1'b0}}, next_weakest};
    if (is_bit) {first_flip, cost} = {kind == REP && bit_d[M], widened(bit_d[M-1:0])};
    else if (kind == R0) paid = negative;
    else if (kind == REP)
      {first_flip, paid, cost} = is_negative ? {1'b1, positive, negative - positive} : {1'b0, negative, positive - negative};
    else if (kind == SPC) {first_flip, paid} = {parity, parity ? weakest : {MASS_BITS{1'b0}}};
    // SPC flips its weakest bit too, which may undo a flip.
    cost_with_flip = cost;
    if (kind == SPC) {cost, cost_with_flip} = {next_weakest + weakest, next_weakest - weakest};
    if (weighs_bit) paid = bit_q[M] != bit_value ? widened(bit_q[M-1:0]) : {MASS_BITS{1'b0}};
  end
  assign penalty = saturated(paid);

  always @(posedge clk) begin
    bit_q <= bit_d;
    if (prices) costs_q <= {saturated(cost_with_flip), saturated(cost)};
  end
endmodule

`default_nettype wire
