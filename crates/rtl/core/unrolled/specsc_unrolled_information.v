// The information bits of a node, from its word.
`default_nettype none

module specsc_unrolled_information #(
    parameter LANES = 2,             // bits of the word
    parameter COUNT = 1,             // information bits
    parameter TRANSFORMS = 1,        // 1: they are bits of u. 0: bits of the word itself
    parameter [LANES-1:0] MASK = 0   // their positions
) (
    input  wire [LANES-1:0] word,
    output reg  [COUNT-1:0] bits
);
  wire [LANES-1:0] source;
  generate
    if (TRANSFORMS) begin : message
      specsc_transform #(.SIZE(LANES)) transform (.in(word), .out(source));
    end else begin : systematic
      assign source = word;
    end
  endgenerate

  always @* begin : pick
    integer position, picked;
    bits   = {COUNT{1'b0}};
    picked = 0;
    for (position = 0; position < LANES; position = position + 1)
      if (MASK[position]) begin
        bits[picked] = source[position];
        picked = picked + 1;
      end
  end
endmodule

`default_nettype wire
