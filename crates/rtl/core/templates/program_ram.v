// The program, in a RAM that specsc_code_port writes.
`include "specsc_config.vh"
module specsc_program #(
    /* verilator lint_off UNUSED */
    parameter UNIT = `SPECSC_MAIN
) (
    input  wire                       clk,
    input  wire                       fetch,
    input  wire [`SPECSC_PC]          address,
    output wire [`SPECSC_INSTRUCTION] instruction,
    input  wire [`SPECSC_PROGRAM]     reprogram
);
  reg  [`SPECSC_PC] held_q;
  wire [`SPECSC_PC] read = fetch ? address : held_q;
  always @(posedge clk) held_q <= read;

  specsc_ram #(.WORDS(`SPECSC_PROGRAM_WORDS), .WIDTH(`SPECSC_INSTRUCTION_BITS)) ram (
      .clk(clk), .write(reprogram[`SPECSC_PROGRAM_VALID]), .write_address(reprogram[`SPECSC_PROGRAM_ADDRESS]),
      .write_data(reprogram[`SPECSC_PROGRAM_WORD]), .read_address(read), .read_data(instruction));
endmodule
