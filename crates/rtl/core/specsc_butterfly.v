// One layer of the polar transform across the words of a frame, as they go by. It takes a cycle.
//
// The words come last first, so the one that a butterfly needs came 2^LAYER cycles before.
`default_nettype none

module specsc_butterfly #(
    parameter LAYER       = 0,
    parameter LANES       = 4,  // bits in a word
    parameter ROW_BITS    = 1,  // log2 of a frame's words
    parameter BUFFER_BITS = 1,
    parameter IN_MEMORY   = 0,  // see specsc_delay_line
    parameter IN_RAM      = 0
) (
    input wire clk,
    input wire rst,

    // See specsc_unload.
    input  wire                   valid,
    input  wire [BUFFER_BITS-1:0] buffer,
    input  wire [   ROW_BITS-1:0] beat,
    input  wire [      LANES-1:0] bits,
    output reg                    valid_q,
    output reg  [BUFFER_BITS-1:0] buffer_q,
    output reg  [   ROW_BITS-1:0] beat_q,
    output reg  [      LANES-1:0] bits_q
);
  wire [LANES-1:0] earlier;
  specsc_delay_line #(.WIDTH(LANES), .CYCLES(1 << LAYER), .IN_MEMORY(IN_MEMORY), .IN_RAM(IN_RAM)) line (
      .clk(clk), .rst(rst), .in(bits), .out(earlier));
  always @(posedge clk)
    {valid_q, buffer_q, beat_q, bits_q} <= {valid && !rst, buffer, beat, beat[LAYER] ? bits ^ earlier : bits};
endmodule

`default_nettype wire
