// Keeps decoded frames in order, and sends out their information bits.
//
// Unless the code is systematic, u = x F is worked out in three parts: across the words while they
// are stored, across the slices of a word while it is read, and then within the slice.
`include "specsc_config.vh"
module specsc_stream_out (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input  wire                           store,  // see specsc_core
    input  wire [`SPECSC_BUFFER_BITS-1:0] store_buffer,
    input  wire [     `SPECSC_LEVELS-1:0] store_beat,
    input  wire [        `SPECSC_PES-1:0] store_bits,
    output wire [    `SPECSC_BUFFERS-1:0] stored,
    output reg  [    `SPECSC_BUFFERS-1:0] filled_q,
    input  wire [`SPECSC_MASK]            remask,

    output wire                           valid,
    input  wire                           ready,
    output wire [`SPECSC_OUTPUT_BITS-1:0] bits,
    output wire                           last
);
  /* verilator lint_off WIDTH */
  localparam N = `SPECSC_LEVELS;
  localparam LANES = `SPECSC_PES;
  localparam ROW_BITS = N - $clog2(LANES);
  localparam SLICE = LANES < `SPECSC_OUTPUT_BITS ? LANES : `SPECSC_OUTPUT_BITS;
  localparam SLICES = LANES / SLICE;
  localparam COUNT_BITS = N - $clog2(SLICE);
  localparam LAYERS = `SPECSC_SYSTEMATIC ? 0 : ROW_BITS;
  localparam ADDRESS_BITS = `SPECSC_BUFFER_BITS + ROW_BITS;

  // The words come last first, so the one that a butterfly needs came 2^layer cycles before.
  genvar layer;
  generate
    for (layer = 0; layer <= LAYERS; layer = layer + 1) begin : across
      reg valid_q;
      reg [`SPECSC_BUFFER_BITS-1:0] buffer_q;
      reg [ROW_BITS-1:0] beat_q;
      reg [LANES-1:0] bits_q;
      if (layer == 0) begin : first
        always @(posedge clk) {valid_q, buffer_q, beat_q, bits_q} <= {
            store && !rst, store_buffer, store_beat[ROW_BITS-1:0], store_bits};
      end else begin : butterfly
        localparam DELAY = 1 << (layer - 1);
        wire [ROW_BITS-1:0] beat = across[layer-1].beat_q, next = beat + 1'b1;
        wire [LANES-1:0] earlier;
        if (DELAY < 8) begin : in_registers
          specsc_cut #(LANES, DELAY) line (clk, across[layer-1].bits_q, earlier);
        end else begin : in_ram
          specsc_ram #(.WORDS(DELAY), .WIDTH(LANES)) ram (
              .clk(clk), .write(1'b1), .write_address(beat[layer-2:0]), .write_data(across[layer-1].bits_q),
              .read_address(next[layer-2:0]), .read_data(earlier));
        end
        always @(posedge clk) {valid_q, buffer_q, beat_q, bits_q} <= {
            across[layer-1].valid_q && !rst, across[layer-1].buffer_q, beat,
            across[layer-1].bits_q ^ (beat[layer-1] ? earlier : {LANES{1'b0}})};
      end
    end
  endgenerate
  assign stored = across[LAYERS].valid_q && &across[LAYERS].beat_q ? 1 << across[LAYERS].buffer_q : 0;

  // Everything below moves only while the port can take a beat.
  wire moves = !valid || ready;
  reg [`SPECSC_BUFFER_BITS-1:0] buffer_q;
  reg [COUNT_BITS-1:0] count_q;
  reg [1:0] pause_q;
  wire reads = filled_q[buffer_q] && pause_q == 0, ends = reads && &count_q;

  // The memories have no enable, so they read the same word again.
  reg [`SPECSC_BUFFER_BITS-1:0] buffer1_q;
  reg [COUNT_BITS-1:0] count1_q, count2_q;
  wire [COUNT_BITS-1:0] count = moves ? count_q : count1_q;
  wire [ROW_BITS-1:0] row = count / SLICES;
  wire [LANES-1:0] word;
  wire [31:0] masks;
  specsc_ram #(.WORDS(`SPECSC_BUFFERS << ROW_BITS), .WIDTH(LANES)) ram (
      .clk(clk), .write(across[LAYERS].valid_q),
      .write_address({across[LAYERS].buffer_q, ~across[LAYERS].beat_q}), .write_data(across[LAYERS].bits_q),
      .read_address({moves ? buffer_q : buffer1_q, row}), .read_data(word));
  wire [N-1:0] mask_index = count * SLICE / 32;
  specsc_mask mask (.clk(clk), .index(mask_index), .is_information(masks), .remask(remask));

  reg [4:1] valid_q, ends_q;
  reg [LANES-1:0] word_q;
  reg [31:0] masks_q;
  reg [SLICE-1:0] slice, slice_q, mask3_q, message_q, mask4_q;
  wire [SLICE-1:0] transformed;
  integer i;
  always @* begin
    slice = 0;
    for (i = 0; i < SLICES; i = i + 1)
      if (`SPECSC_SYSTEMATIC ? count2_q % SLICES == i : (count2_q % SLICES & ~i) == 0)
        slice = slice ^ word_q[i*SLICE+:SLICE];
  end
  specsc_transform #(SLICE) transform (slice_q, transformed);

  always @(posedge clk) begin
    filled_q <= (filled_q | stored) & ~(moves && ends_q[1] ? 1 << buffer1_q : 0);
    if (moves) begin
      count_q <= count_q + reads;
      // The packer needs two cycles for what is left of a frame.
      pause_q <= {pause_q[0], ends};
      if (ends) buffer_q <= buffer_q == `SPECSC_BUFFERS - 1 ? 0 : buffer_q + 1'b1;
      {valid_q, ends_q} <= {valid_q[3:1], reads, ends_q[3:1], ends};
      {buffer1_q, count1_q, count2_q, word_q, masks_q} <= {buffer_q, count_q, count1_q, word, masks};
      {slice_q, mask3_q} <= {slice, masks_q[count2_q*SLICE%32+:SLICE]};
      message_q <= `SPECSC_SYSTEMATIC ? slice_q : transformed;
      mask4_q <= valid_q[3] ? mask3_q : 0;
    end
    if (rst) {filled_q, buffer_q, count_q, pause_q, valid_q, ends_q, mask4_q} <= 0;
  end

  specsc_packer #(.SLICE(SLICE)) packer (
      .clk(clk), .rst(rst), .moves(moves), .slice(message_q), .keeps(mask4_q), .ends(ends_q[4]),
      .valid_q(valid), .bits_q(bits), .last_q(last));

  `SPECSC_ASSERT((stored & filled_q) == 0, "a word is stored over one that has not left")
endmodule
