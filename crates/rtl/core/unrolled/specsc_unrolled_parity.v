// The parity of each group of a word, by position modulo GROUPS.
`default_nettype none

module specsc_unrolled_parity #(
    parameter LANES  = 4,  // bits
    parameter GROUPS = 1
) (
    input  wire [ LANES-1:0] word,
    output reg  [GROUPS-1:0] parities
);
  always @* begin : reduce
    integer g, i;
    reg [LANES/GROUPS-1:0] group;
    for (g = 0; g < GROUPS; g = g + 1) begin
      for (i = 0; i < LANES / GROUPS; i = i + 1) group[i] = word[i*GROUPS+g];
      parities[g] = ^group;
    end
  end
endmodule

`default_nettype wire
