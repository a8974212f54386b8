// One of 2^BITS words, through a balanced tree of multiplexers.
module specsc_select #(
    parameter WIDTH = 1,
    parameter BITS  = 1
) (
    input  wire [(WIDTH<<BITS)-1:0] words,
    input  wire [             15:0] address,
    output wire [        WIDTH-1:0] word
);
  wire unused = &address;

  genvar s;
  generate
    for (s = 0; s <= BITS; s = s + 1) begin : stage
      localparam KEPT = WIDTH << (BITS - s);
      wire [KEPT-1:0] kept;
      if (s == 0) begin : all
        assign kept = words;
      end else begin : half
        assign kept = address[BITS-s] ? stage[s-1].kept[KEPT+:KEPT] : stage[s-1].kept[0+:KEPT];
      end
    end
  endgenerate

  assign word = stage[BITS].kept;
endmodule
