// g on pairs of LLRs, with both its halves in one layer.
`default_nettype none

module specsc_unrolled_g #(
    parameter LANES    = 1,  // pairs
    parameter BITS     = 4,  // of a magnitude
    parameter OUT_BITS = 5   // of a result's magnitude, which saturates; at most BITS + 1
) (
    input  wire [         LANES-1:0] a_signs,    // from the node's first half
    input  wire [    LANES*BITS-1:0] a,
    input  wire [         LANES-1:0] b_signs,    // from its second half
    input  wire [    LANES*BITS-1:0] b,
    input  wire [         LANES-1:0] left,       // the left child's partial sums
    output wire [         LANES-1:0] signs,
    output wire [LANES*OUT_BITS-1:0] magnitudes
);
  wire [LANES*OUT_BITS-1:0] sums;
  wire [LANES*(BITS < OUT_BITS ? BITS : OUT_BITS)-1:0] differences;
  wire [LANES-1:0] second_signs, unlike, a_larger;
  specsc_unrolled_adders #(.LANES(LANES), .BITS(BITS), .OUT_BITS(OUT_BITS)) adders (
      .a_signs(a_signs), .a(a), .b_signs(b_signs), .b(b), .sums(sums), .differences(differences),
      .second_signs(second_signs), .unlike(unlike), .a_larger(a_larger));
  specsc_unrolled_choice #(.LANES(LANES), .BITS(BITS), .OUT_BITS(OUT_BITS)) choice (
      .sums(sums), .differences(differences), .second_signs(second_signs), .unlike(unlike),
      .a_larger(a_larger), .left(left), .signs(signs), .magnitudes(magnitudes));
endmodule

`default_nettype wire
