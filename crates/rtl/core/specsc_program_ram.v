// The program, in a memory that specsc_code_port writes while no frame is inside.
`default_nettype none

module specsc_program_ram #(
    parameter ADDRESS_BITS = @ADDRESS_BITS@,
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@
) (
    input wire clk,

    input  wire                        fetch,
    input  wire [    ADDRESS_BITS-1:0] address,
    output wire [INSTRUCTION_BITS-1:0] instruction,  // from the next cycle until the next fetch

    input wire                        write,
    input wire [    ADDRESS_BITS-1:0] write_address,
    input wire [INSTRUCTION_BITS-1:0] new_instruction
);
  // The memory has no enable, so it reads the same word again.
  reg  [ADDRESS_BITS-1:0] held_q;
  wire [ADDRESS_BITS-1:0] read_address = fetch ? address : held_q;
  always @(posedge clk) held_q <= read_address;

  specsc_memory #(@memory) memory (
      .clk(clk), .write(write), .write_address({{32 - ADDRESS_BITS{1'b0}}, write_address}),
      .write_data(new_instruction), .read_address({{32 - ADDRESS_BITS{1'b0}}, read_address}),
      .read_data(instruction));
endmodule

`default_nettype wire
