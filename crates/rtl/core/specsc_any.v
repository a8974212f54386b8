// The OR of many bits. The first register holds the OR of each chunk, and any others the result.
`default_nettype none

module specsc_any #(
    parameter WIDTH  = 1,  // bits
    parameter CHUNK  = 1,  // of those, how many are gathered before the first register
    parameter STAGES = 0   // registers
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] bits,
    output wire             any    // STAGES cycles later
);
  localparam CHUNKS = WIDTH / CHUNK;
  localparam FIRST = STAGES > 0 ? 1 : 0;

  reg  [CHUNKS-1:0] chunks;
  wire [CHUNKS-1:0] chunks_q;
  always @* begin : gather
    integer i;
    for (i = 0; i < CHUNKS; i = i + 1) chunks[i] = |bits[i*CHUNK+:CHUNK];
  end

  specsc_cut #(.WIDTH(CHUNKS), .STAGES(FIRST)) middle (.clk(clk), .in(chunks), .out(chunks_q));
  specsc_cut #(.WIDTH(1), .STAGES(STAGES - FIRST)) result (.clk(clk), .in(|chunks_q), .out(any));
endmodule

`default_nettype wire
