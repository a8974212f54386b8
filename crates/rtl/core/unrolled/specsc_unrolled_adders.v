// The half of g that needs no partial sums. specsc_unrolled_choice is the other half.
`default_nettype none

module specsc_unrolled_adders #(
    parameter LANES    = 1,  // pairs
    parameter BITS     = 4,  // of a magnitude
    parameter OUT_BITS = 5,  // of a result's magnitude, which saturates; at most BITS + 1
    parameter DIFFERENCE_BITS = BITS < OUT_BITS ? BITS : OUT_BITS  // leave as it is
) (
    input  wire [                LANES-1:0] a_signs,       // from the node's first half
    input  wire [           LANES*BITS-1:0] a,
    input  wire [                LANES-1:0] b_signs,       // from its second half
    input  wire [           LANES*BITS-1:0] b,
    output reg  [       LANES*OUT_BITS-1:0] sums,          // |a| + |b|
    output reg  [LANES*DIFFERENCE_BITS-1:0] differences,   // the larger less the smaller
    output wire [                LANES-1:0] second_signs,  // those of b
    output wire [                LANES-1:0] unlike,        // the signs differ
    output reg  [                LANES-1:0] a_larger       // |a| > |b|
);
  localparam D = DIFFERENCE_BITS;

  assign second_signs = b_signs;
  assign unlike = a_signs ^ b_signs;
  always @* begin : add
    integer i, k;
    reg [BITS:0] sum, b_less_a;
    reg [BITS-1:0] difference;
    reg has_lower_bit;
    for (i = 0; i < LANES; i = i + 1) begin
      sum = {1'b0, a[i*BITS+:BITS]} + {1'b0, b[i*BITS+:BITS]};
      b_less_a = {1'b0, b[i*BITS+:BITS]} - {1'b0, a[i*BITS+:BITS]};
      a_larger[i] = b_less_a[BITS];
      // Negating flips every bit above the lowest one that is set.
      has_lower_bit = 1'b0;
      for (k = 0; k < BITS; k = k + 1) begin
        difference[k] = b_less_a[k] ^ (b_less_a[BITS] && has_lower_bit);
        has_lower_bit = has_lower_bit || b_less_a[k];
      end
      sums[i*OUT_BITS+:OUT_BITS] = sum[OUT_BITS-1:0] | {OUT_BITS{|(sum >> OUT_BITS)}};
      differences[i*D+:D] = difference[D-1:0] | {D{|(difference >> D)}};
    end
  end
endmodule

`default_nettype wire
