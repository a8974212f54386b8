// Turns signs and magnitudes into two's complement, for an adder tree.
`default_nettype none

module specsc_unrolled_complement #(
    parameter LANES = 1,  // LLRs
    parameter BITS  = 4   // of a magnitude
) (
    input  wire [         LANES-1:0] signs,
    input  wire [    LANES*BITS-1:0] magnitudes,
    output reg  [LANES*(BITS+1)-1:0] values
);
  // Negating flips every bit above the lowest one that is set.
  always @* begin : convert
    integer i, k;
    reg has_lower_bit;
    for (i = 0; i < LANES; i = i + 1) begin
      has_lower_bit = 1'b0;
      for (k = 0; k < BITS; k = k + 1) begin
        values[i*(BITS+1)+k] = magnitudes[i*BITS+k] ^ (signs[i] && has_lower_bit);
        has_lower_bit = has_lower_bit || magnitudes[i*BITS+k];
      end
      values[i*(BITS+1)+BITS] = signs[i] && has_lower_bit;
    end
  end
endmodule

`default_nettype wire
