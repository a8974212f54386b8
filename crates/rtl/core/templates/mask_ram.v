// The information positions, 32 a word, in a RAM that specsc_code_port writes.
`include "specsc_config.vh"
module specsc_mask (
    /* verilator lint_off UNUSED */
    input  wire                      clk,
    input  wire [`SPECSC_LEVELS-1:0] index,
    output wire [              31:0] is_information,  // in the next cycle
    input  wire [`SPECSC_MASK]       remask
);
  localparam BITS = `SPECSC_LEVELS > 5 ? `SPECSC_LEVELS - 5 : 1;

  wire [`SPECSC_LEVELS-1:0] written = remask[`SPECSC_MASK_INDEX];
  specsc_ram #(.WORDS(1 << BITS), .WIDTH(32)) ram (
      .clk(clk), .write(remask[`SPECSC_MASK_VALID]), .write_address(written[BITS-1:0]),
      .write_data(remask[`SPECSC_MASK_WORD]), .read_address(index[BITS-1:0]), .read_data(is_information));
endmodule
