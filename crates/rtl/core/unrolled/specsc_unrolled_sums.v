// One level of an adder tree, in two's complement. Nothing saturates.
`default_nettype none

module specsc_unrolled_sums #(
    parameter LANES = 1,  // adders
    parameter BITS  = 5   // of an operand, with its sign
) (
    input  wire [    LANES*BITS-1:0] a,
    input  wire [    LANES*BITS-1:0] b,
    output reg  [LANES*(BITS+1)-1:0] sums,
    output reg  [         LANES-1:0] signs  // of the sums
);
  always @* begin : add
    integer i;
    reg [BITS-1:0] x, y;
    reg [BITS:0] sum;
    for (i = 0; i < LANES; i = i + 1) begin
      x = a[i*BITS+:BITS];
      y = b[i*BITS+:BITS];
      sum = {x[BITS-1], x} + {y[BITS-1], y};
      sums[i*(BITS+1)+:BITS+1] = sum;
      signs[i] = sum[BITS];
    end
  end
endmodule

`default_nettype wire
