// Gives a layer one part of its operands in each beat.
`default_nettype none

module specsc_unrolled_gather #(
    parameter WIDTH = 1,  // bits of a part
    parameter BEATS = 2
) (
    input  wire [      BEATS-1:0] beat,   // one-hot
    input  wire [BEATS*WIDTH-1:0] parts,
    output reg  [      WIDTH-1:0] part
);
  always @* begin : select
    integer b;
    part = {WIDTH{1'b0}};
    for (b = 0; b < BEATS; b = b + 1) part = part | (parts[b*WIDTH+:WIDTH] & {WIDTH{beat[b]}});
  end
endmodule

`default_nettype wire
