// Every RAM of the decoder is an instance of this module: replace it to use a macro.
//
// One write port and one read port, both synchronous. The decoder never uses a word that it reads
// in the cycle in which that word is written, and needs no initial contents.
module specsc_ram #(
    parameter WORDS = 2,
    parameter WIDTH = 1
) (
    input  wire                                     clk,
    input  wire                                     write,
    input  wire [$clog2(WORDS < 2 ? 2 : WORDS)-1:0] write_address,
    input  wire [                        WIDTH-1:0] write_data,
    input  wire [$clog2(WORDS < 2 ? 2 : WORDS)-1:0] read_address,
    output reg  [                        WIDTH-1:0] read_data       // a cycle after its address
);
  localparam DEPTH = WORDS < 2 ? 2 : WORDS;

  // Left to choose, an FPGA tool would spend thousands of LUTs on the wide, shallow memories.
  generate
    if (WORDS >= 8 && WIDTH >= 64) begin : wide
      (* no_rw_check, ram_style = "block" *) reg [WIDTH-1:0] words[0:DEPTH-1];
      always @(posedge clk) if (write) words[write_address] <= write_data;
      always @(posedge clk) read_data <= words[read_address];
    end else begin : small_or_deep
      (* no_rw_check *) reg [WIDTH-1:0] words[0:DEPTH-1];
      always @(posedge clk) if (write) words[write_address] <= write_data;
      always @(posedge clk) read_data <= words[read_address];
    end
  endgenerate
endmodule
