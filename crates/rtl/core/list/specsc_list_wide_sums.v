// One level's partial sums, where they fill one word or more: the word of the last left child, in a
// memory for each lane, behind pointers.
`default_nettype none

module specsc_list_wide_sums #(
    parameter PATHS = @PATHS@,
    parameter LANES = @LANES@,  // bits in a word
    parameter BEAT_BITS = @BEAT_BITS@
) (
    input wire                           clk,
    input wire                           inherits,  // see specsc_list_inherited
    input wire [PATHS*$clog2(PATHS)-1:0] origins,

    input wire                   write,
    input wire [  BEAT_BITS-1:0] written_index,
    input wire [PATHS*LANES-1:0] written,

    input  wire [  BEAT_BITS-1:0] index,  // of a word, in any node above
    output wire [PATHS*LANES-1:0] words   // for each path, when the memories give their data
);
  wire [PATHS*$clog2(PATHS)-1:0] pointers;
  specsc_list_pointers #(.PATHS(PATHS), .LEVELS(1)) pointer_registers (
      .clk(clk), .inherits(inherits), .origins(origins), .written(write), .pointers(pointers));

  // All lanes use the same addresses, so they share one memory.
  wire [PATHS*LANES-1:0] stored;
  specsc_memory #(@memory) memory (
      .clk(clk), .write(write), .write_address({{32 - BEAT_BITS{1'b0}}, written_index}), .write_data(written),
      .read_address({{32 - BEAT_BITS{1'b0}}, index}), .read_data(stored));
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(LANES)) crossbar (
      .words(stored), .sources(pointers), .chosen(words));
endmodule

`default_nettype wire
