// The polar transform, which is its own inverse: it encodes u, and recovers u from a codeword.
`default_nettype none

module specsc_transform #(
    parameter SIZE = 2  // bits, a power of two
) (
    input  wire [SIZE-1:0] in,
    output wire [SIZE-1:0] out
);
  genvar l;
  generate
    for (l = 0; l <= $clog2(SIZE); l = l + 1) begin : layer
      wire [SIZE-1:0] bits;
      if (l == 0) begin : first
        assign bits = in;
      end else begin : butterflies
        localparam HALF = 1 << (l - 1);
        localparam [SIZE-1:0] LOWER = {SIZE / (2 * HALF) {{HALF{1'b0}}, {HALF{1'b1}}}};
        assign bits = layer[l-1].bits ^ (layer[l-1].bits >> HALF & LOWER);
      end
    end
  endgenerate
  assign out = layer[$clog2(SIZE)].bits;
endmodule

`default_nettype wire
