// A memory as the model's `ram` key has it. Its data comes in stage `SPECSC_DATA_STAGE of the read.
//
//   read_cycles  0: flip-flops      1, 2: a RAM      3: a register, then a RAM
//                4: a register on each side of a RAM
//
// From 2 up, the reader has one more register, behind its own multiplexer.
`include "specsc_config.vh"
module specsc_store #(
    parameter WORDS = 2,
    parameter WIDTH = 1
) (
    /* verilator lint_off UNUSED */
    input  wire             clk,
    input  wire             write,
    input  wire [     31:0] write_address,
    input  wire [WIDTH-1:0] write_data,
    input  wire [     31:0] read_address,
    output wire [WIDTH-1:0] read_data
);
  localparam BITS = $clog2(WORDS < 2 ? 2 : WORDS);

  generate
    if (`SPECSC_READ_CYCLES == 0) begin : flip_flops
      reg [WIDTH-1:0] words[0:(WORDS < 2 ? 2 : WORDS)-1];
      always @(posedge clk) if (write) words[write_address[BITS-1:0]] <= write_data;
      assign read_data = words[read_address[BITS-1:0]];
    end else begin : in_ram
      wire [ BITS-1:0] address;
      wire [WIDTH-1:0] data;
      specsc_cut #(BITS, `SPECSC_READ_CYCLES >= 3 ? 1 : 0) before_ram (
          clk, read_address[BITS-1:0], address);
      specsc_ram #(.WORDS(WORDS), .WIDTH(WIDTH)) ram (
          .clk(clk), .write(write), .write_address(write_address[BITS-1:0]),
          .write_data(write_data), .read_address(address), .read_data(data));
      specsc_cut #(WIDTH, `SPECSC_READ_CYCLES >= 4 ? 1 : 0) after_ram (clk, data, read_data);
    end
  endgenerate
endmodule
