// Every addressed memory of the decoder, built as its target makes it smallest.
//
//   cycle          0    1    2    3
//   read_address   A                     with ADDRESS_STAGES = 1, IS_SYNCHRONOUS = 1
//   at the RAM          A                and DATA_STAGES = 1
//   read_data                     [A]
`default_nettype none

module specsc_memory #(
    parameter WORDS          = 2,
    parameter WIDTH          = 1,  // bits of a word
    parameter IN_RAM         = 0,  // 1: macros or block RAM. 0: flip-flops, or an FPGA's LUT RAM
    parameter ONE_PORT_BANKS = 0,  // above 0: so many one-port RAMs, each with a range of addresses
    parameter IS_SYNCHRONOUS = 0,  // 1: the read takes a cycle, as it always does in a RAM
    parameter ADDRESS_STAGES = 0,  // registers on the read address
    parameter DATA_STAGES    = 0   // registers on the read data
) (
    input  wire             clk,
    input  wire             write,
    input  wire [     31:0] write_address,  // of both addresses, only the low bits count
    input  wire [WIDTH-1:0] write_data,
    input  wire [     31:0] read_address,
    output wire [WIDTH-1:0] read_data
);
  localparam BITS = $clog2(WORDS < 2 ? 2 : WORDS);

  wire unused_address_bits = &{write_address[31:BITS], read_address[31:BITS]};
  wire [BITS-1:0] written = write_address[BITS-1:0];
  wire [BITS-1:0] read;
  wire [WIDTH-1:0] data;
  specsc_cut #(.WIDTH(BITS), .STAGES(ADDRESS_STAGES)) address_cut (
      .clk(clk), .in(read_address[BITS-1:0]), .out(read));
  specsc_cut #(.WIDTH(WIDTH), .STAGES(DATA_STAGES)) data_cut (
      .clk(clk), .in(data), .out(read_data));

  genvar b;
  generate
    if (IN_RAM == 0 && WORDS == 1) begin : one_word
      wire unused_addresses = &{written, read};
      reg [WIDTH-1:0] word_q;
      always @(posedge clk) if (write) word_q <= write_data;
      assign data = word_q;

    end else if (IN_RAM == 0) begin : distributed
      // A register on the address is smaller than one on the data.
      wire [BITS-1:0] selected;
      specsc_cut #(.WIDTH(BITS), .STAGES(IS_SYNCHRONOUS)) select_cut (
          .clk(clk), .in(read), .out(selected));
      (* no_rw_check, ram_style = "distributed" *) reg [WIDTH-1:0] words[0:WORDS-1];
      always @(posedge clk) if (write) words[written] <= write_data;
      assign data = words[selected];

    end else if (ONE_PORT_BANKS == 0) begin : two_ports
      specsc_ram #(.WORDS(WORDS), .WIDTH(WIDTH)) ram (
          .clk(clk), .write(write), .write_address(written), .write_data(write_data),
          .read_address(read), .read_data(data));

    end else if (ONE_PORT_BANKS == 1) begin : one_port
      specsc_ram_one_port #(.WORDS(WORDS), .WIDTH(WIDTH)) ram (
          .clk(clk), .write(write), .address(write ? written : read), .write_data(write_data),
          .read_data(data));

    end else begin : banks
      localparam BANK_WORDS = WORDS / ONE_PORT_BANKS;
      localparam BANK_BITS = $clog2(ONE_PORT_BANKS);
      localparam WORD_BITS = $clog2(BANK_WORDS < 2 ? 2 : BANK_WORDS);
      wire [ONE_PORT_BANKS*WIDTH-1:0] of_banks;
      for (b = 0; b < ONE_PORT_BANKS; b = b + 1) begin : bank
        wire is_written = write && written[BITS-1-:BANK_BITS] == b;
        wire [WORD_BITS-1:0] address = is_written ? written[WORD_BITS-1:0] : read[WORD_BITS-1:0];
        specsc_ram_one_port #(.WORDS(BANK_WORDS), .WIDTH(WIDTH)) ram (
            .clk(clk), .write(is_written), .address(BANK_WORDS > 1 ? address : {WORD_BITS{1'b0}}),
            .write_data(write_data), .read_data(of_banks[b*WIDTH+:WIDTH]));
      end
      reg [BANK_BITS-1:0] bank_q;
      always @(posedge clk) bank_q <= read[BITS-1-:BANK_BITS];
      assign data = of_banks[bank_q*WIDTH+:WIDTH];
    end
  endgenerate
endmodule

`default_nettype wire
