// A RAM with one synchronous port. Replace this module to use a macro.
//
// The decoder does not use the data that follows a write, and needs no initial contents.
`default_nettype none

module specsc_ram_one_port #(
    parameter WORDS = 2,
    parameter WIDTH = 1   // bits of a word
) (
    input  wire                                     clk,
    input  wire                                     write,       // low for a read
    input  wire [$clog2(WORDS < 2 ? 2 : WORDS)-1:0] address,
    input  wire [                        WIDTH-1:0] write_data,
    output reg  [                        WIDTH-1:0] read_data    // a cycle after its address
);
  reg [WIDTH-1:0] words[0:(WORDS < 2 ? 2 : WORDS)-1];
  always @(posedge clk) if (write) words[address] <= write_data;
  always @(posedge clk) read_data <= write ? {WIDTH{1'bx}} : words[address];
endmodule

`default_nettype wire
