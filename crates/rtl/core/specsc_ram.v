// A RAM with a write port and a read port, both synchronous. Replace this module to use a macro.
//
// The decoder never uses a word that it reads in the cycle in which that word is written, and needs
// no initial contents.
`default_nettype none

module specsc_ram #(
    parameter WORDS = 2,
    parameter WIDTH = 1   // bits of a word
) (
    input  wire                                     clk,
    input  wire                                     write,
    input  wire [$clog2(WORDS < 2 ? 2 : WORDS)-1:0] write_address,
    input  wire [                        WIDTH-1:0] write_data,
    input  wire [$clog2(WORDS < 2 ? 2 : WORDS)-1:0] read_address,
    output reg  [                        WIDTH-1:0] read_data       // a cycle after its address
);
  (* no_rw_check, ram_style = "block" *) reg [WIDTH-1:0] words[0:(WORDS < 2 ? 2 : WORDS)-1];
  always @(posedge clk) if (write) words[write_address] <= write_data;
  always @(posedge clk) read_data <= words[read_address];
endmodule

`default_nettype wire
