// Flips one bit in each flagged group of a word, by position modulo GROUPS.
`default_nettype none

module specsc_unrolled_flip #(
    parameter LANES  = 4,  // bits; at least 2 * GROUPS
    parameter GROUPS = 1
) (
    input  wire [                      LANES-1:0] hard,
    input  wire [                     GROUPS-1:0] flags,
    input  wire [GROUPS*$clog2(LANES/GROUPS)-1:0] indices,  // each position, divided by GROUPS
    output reg  [                      LANES-1:0] word
);
  localparam BITS = $clog2(LANES / GROUPS);

  always @* begin : flip
    integer g, i;
    for (g = 0; g < GROUPS; g = g + 1)
      for (i = 0; i < LANES / GROUPS; i = i + 1)
        word[i*GROUPS+g] = hard[i*GROUPS+g] ^ (flags[g] && indices[g*BITS+:BITS] == i[BITS-1:0]);
  end
endmodule

`default_nettype wire
