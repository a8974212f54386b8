// The half of g that waits for the partial sums: it chooses a result of specsc_unrolled_adders.
`default_nettype none

module specsc_unrolled_choice #(
    parameter LANES    = 1,  // pairs
    parameter BITS     = 4,  // as the adders have them
    parameter OUT_BITS = 5,
    parameter DIFFERENCE_BITS = BITS < OUT_BITS ? BITS : OUT_BITS  // leave as it is
) (
    input  wire [       LANES*OUT_BITS-1:0] sums,          // these five are the adders' outputs
    input  wire [LANES*DIFFERENCE_BITS-1:0] differences,
    input  wire [                LANES-1:0] second_signs,
    input  wire [                LANES-1:0] unlike,
    input  wire [                LANES-1:0] a_larger,
    input  wire [                LANES-1:0] left,          // the left child's partial sums
    output wire [                LANES-1:0] signs,
    output reg  [       LANES*OUT_BITS-1:0] magnitudes
);
  wire [LANES-1:0] opposed = unlike ^ left;
  assign signs = second_signs ^ (opposed & a_larger);
  always @* begin : choose
    integer i;
    reg [OUT_BITS-1:0] difference;
    for (i = 0; i < LANES; i = i + 1) begin
      difference = {OUT_BITS{1'b0}};
      difference[DIFFERENCE_BITS-1:0] = differences[i*DIFFERENCE_BITS+:DIFFERENCE_BITS];
      magnitudes[i*OUT_BITS+:OUT_BITS] = opposed[i] ? difference : sums[i*OUT_BITS+:OUT_BITS];
    end
  end
endmodule

`default_nettype wire
