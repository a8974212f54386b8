// Turns values in two's complement into signs and magnitudes. The most negative value is clipped.
`default_nettype none

module specsc_unrolled_magnitudes #(
    parameter LANES = 1,  // values
    parameter BITS  = 4   // of a magnitude
) (
    input  wire [LANES*(BITS+1)-1:0] values,
    output reg  [         LANES-1:0] signs,
    output reg  [    LANES*BITS-1:0] magnitudes
);
  wire [LANES*(BITS+1)-1:0] converted;
  specsc_magnitudes #(.LANES(LANES), .BITS(BITS + 1)) convert (.in(values), .out(converted));

  always @* begin : split
    integer i;
    for (i = 0; i < LANES; i = i + 1) {signs[i], magnitudes[i*BITS+:BITS]} = converted[i*(BITS+1)+:BITS+1];
  end
endmodule

`default_nettype wire
