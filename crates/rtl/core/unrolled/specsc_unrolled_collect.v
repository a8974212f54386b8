// Puts the results of a layer's beats together in one register.
`default_nettype none

module specsc_unrolled_collect #(
    parameter WIDTH = 1,  // bits of a part
    parameter BEATS = 2
) (
    input  wire                   clk,
    input  wire [      BEATS-1:0] beat,    // one-hot
    input  wire [      WIDTH-1:0] part,
    output reg  [BEATS*WIDTH-1:0] parts_q
);
  always @(posedge clk) begin : store
    integer b;
    for (b = 0; b < BEATS; b = b + 1) if (beat[b]) parts_q[b*WIDTH+:WIDTH] <= part;
  end
endmodule

`default_nettype wire
