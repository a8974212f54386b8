// One level of a comparator tree, for each group by position modulo GROUPS.
//
// Neighbours are compared, so on a tie the lowest position wins.
`default_nettype none

module specsc_unrolled_minima #(
    parameter LANES      = 1,  // comparators
    parameter BITS       = 4,  // of a magnitude
    parameter GROUPS     = 1,
    parameter INDEX_BITS = 0   // the levels before this one
) (
    input  wire [                               2*LANES*BITS-1:0] magnitudes,
    input  wire [2*LANES*(INDEX_BITS > 0 ? INDEX_BITS : 1)-1:0] indices,  // the last level's winners
    output reg  [                                 LANES*BITS-1:0] weakest,
    output reg  [                       LANES*(INDEX_BITS+1)-1:0] winners   // where each came from
);
  wire unused_in_the_first_level = &indices;

  always @* begin : compare
    integer i, k, x, y;
    reg y_wins;
    for (i = 0; i < LANES; i = i + 1) begin
      x = i / GROUPS * 2 * GROUPS + i % GROUPS;
      y = x + GROUPS;
      y_wins = magnitudes[y*BITS+:BITS] < magnitudes[x*BITS+:BITS];
      weakest[i*BITS+:BITS] = y_wins ? magnitudes[y*BITS+:BITS] : magnitudes[x*BITS+:BITS];
      for (k = 0; k < INDEX_BITS; k = k + 1)
        winners[i*(INDEX_BITS+1)+k] = y_wins ? indices[y*INDEX_BITS+k] : indices[x*INDEX_BITS+k];
      winners[i*(INDEX_BITS+1)+INDEX_BITS] = y_wins;
    end
  end
endmodule

`default_nettype wire
