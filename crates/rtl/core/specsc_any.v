// The OR of many bits. The first register cuts the tree in the middle.
module specsc_any #(
    parameter WIDTH  = 1,
    parameter STAGES = 0
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] bits,
    output wire             any
);
  localparam CHUNK = WIDTH > 256 ? 64 : WIDTH > 16 ? 16 : WIDTH;
  localparam CHUNKS = WIDTH / CHUNK;
  localparam FIRST = STAGES > 0 ? 1 : 0;

  reg [CHUNKS-1:0] parts;
  wire [CHUNKS-1:0] parts_q;
  integer i;
  always @* for (i = 0; i < CHUNKS; i = i + 1) parts[i] = |bits[i*CHUNK+:CHUNK];

  specsc_cut #(CHUNKS, FIRST) middle (clk, parts, parts_q);
  specsc_cut #(1, STAGES - FIRST) after (clk, |parts_q, any);
endmodule
