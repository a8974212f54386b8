// Keeps decoded frames in order, and sends out their information bits.
//
// Unless the code is systematic, u = x F is worked out in three parts: across the words while they
// are stored, across the slices of a word while it is read, and then within the slice.
`default_nettype none

module specsc_stream_out #(
    parameter LANES = @LANES@,  // bits in a word
    parameter ROW_BITS = @ROW_BITS@,  // log2 of a frame's words
    parameter SLICE = @SLICE@,  // the positions that it passes in a cycle
    parameter BEAT = @BEAT@,  // bits in an output beat
    parameter SYSTEMATIC = @SYSTEMATIC@,
    parameter LAYERS = @LAYERS@,  // of the transform across the words
    parameter BUFFERS = @BUFFERS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter MASK_WORD_BITS = @MASK_WORD_BITS@,  // of the information mask: 32, or SLICE if that is more
    parameter MASK_BITS = @MASK_BITS@  // of an index of the information mask's words
) (
    input wire clk,
    input wire rst,

    // See specsc_unload.
    input wire                   store,
    input wire [BUFFER_BITS-1:0] store_buffer,
    input wire [   ROW_BITS-1:0] store_beat,
    input wire [      LANES-1:0] store_bits,

    // For each buffer.
    output wire [BUFFERS-1:0] stored,    // its last word is written
    output reg  [BUFFERS-1:0] filled_q,  // its frame has not left yet

    // A word of a new code's information mask; see specsc_code_port.
    input wire                 remask,
    input wire [MASK_BITS-1:0] mask_index,
    input wire [         31:0] mask_word,

    output wire            valid,
    input  wire            ready,
    output wire [BEAT-1:0] bits,
    output wire            last
);
  localparam SLICES = LANES / SLICE;
  localparam COUNT_BITS = ROW_BITS + $clog2(SLICES);
  localparam [31:0] LAST_BUFFER = BUFFERS - 1;

  // ---- Across the words. Each vector has a word for the input of each layer, and one for the result.
  wire [LAYERS:0] valids;
  wire [(LAYERS+1)*BUFFER_BITS-1:0] buffers;
  wire [(LAYERS+1)*ROW_BITS-1:0] beats;
  wire [(LAYERS+1)*LANES-1:0] words;
  specsc_valid #(.STAGES(1)) input_valid (.clk(clk), .rst(rst), .in(store), .out(valids[0]));
  specsc_cut #(.WIDTH(BUFFER_BITS + ROW_BITS + LANES), .STAGES(1)) input_cut (
      .clk(clk), .in({store_buffer, store_beat, store_bits}),
      .out({buffers[0+:BUFFER_BITS], beats[0+:ROW_BITS], words[0+:LANES]}));
  //@ each butterfly
  specsc_butterfly #(@butterfly) layer_@LAYER@ (
      .clk(clk), .rst(rst), .valid(valids[@LAYER@]), .buffer(buffers[@LAYER@*BUFFER_BITS+:BUFFER_BITS]),
      .beat(beats[@LAYER@*ROW_BITS+:ROW_BITS]), .bits(words[@LAYER@*LANES+:LANES]), .valid_q(valids[@LAYER@+1]),
      .buffer_q(buffers[(@LAYER@+1)*BUFFER_BITS+:BUFFER_BITS]), .beat_q(beats[(@LAYER@+1)*ROW_BITS+:ROW_BITS]),
      .bits_q(words[(@LAYER@+1)*LANES+:LANES]));
  //@ end
  wire [BUFFER_BITS-1:0] written_buffer = buffers[LAYERS*BUFFER_BITS+:BUFFER_BITS];
  wire [ROW_BITS-1:0] written_row = ~beats[LAYERS*ROW_BITS+:ROW_BITS];
  assign stored = valids[LAYERS] && written_row == 0 ? 1 << written_buffer : 0;

  // ---- Reading, in four stages, which move only while the port can take a beat
  wire moves = !valid || ready;
  reg [BUFFER_BITS-1:0] buffer_q, buffer1_q;
  reg [COUNT_BITS-1:0] count_q, count1_q, count2_q;
  reg [1:0] pause_q;
  wire reads = filled_q[buffer_q] && pause_q == 0, ends = reads && &count_q;

  // The memories have no enable, so during a stall they read the same word again.
  wire [31:0] count = {{32 - COUNT_BITS{1'b0}}, moves ? count_q : count1_q};
  wire [31:0] read_buffer = {{32 - BUFFER_BITS{1'b0}}, moves ? buffer_q : buffer1_q};
  wire [LANES-1:0] word;
  specsc_memory #(@memory) memory (
      .clk(clk), .write(valids[LAYERS]), .write_data(words[LAYERS*LANES+:LANES]),
      .write_address({{32 - BUFFER_BITS - ROW_BITS{1'b0}}, written_buffer, written_row}),
      .read_address(read_buffer << ROW_BITS | count / SLICES), .read_data(word));

  wire [MASK_WORD_BITS-1:0] masks;
  wire [31:0] read_mask = count * SLICE / MASK_WORD_BITS;
  //@ each mask_memory
  specsc_memory #(@mask_memory) mask (
      .clk(clk), .write(remask), .write_address({{32 - MASK_BITS{1'b0}}, mask_index}), .write_data(mask_word),
      .read_address(read_mask), .read_data(masks));
  //@ else
  wire unused_without_code_port = &{remask, mask_index, mask_word, read_mask};
  specsc_mask #(@mask) mask (.clk(clk), .index(read_mask[MASK_BITS-1:0]), .is_information(masks));
  //@ end

  // ---- Across the slices of a word, and within a slice
  reg [3:1] valid_q;
  reg [4:1] ends_q;
  reg [LANES-1:0] word_q;
  reg [MASK_WORD_BITS-1:0] masks_q;
  reg [SLICE-1:0] slice, slice_q, mask3_q, message_q, mask4_q;
  wire [31:0] count2 = {{32 - COUNT_BITS{1'b0}}, count2_q};
  always @* begin : fold_slices
    integer i;
    slice = 0;
    for (i = 0; i < SLICES; i = i + 1)
      if (SYSTEMATIC ? count2 % SLICES == i : (count2 % SLICES & ~i) == 0) slice = slice ^ word_q[i*SLICE+:SLICE];
  end
  wire [SLICE-1:0] transformed;
  specsc_transform #(.SIZE(SLICE)) transform (.in(slice_q), .out(transformed));

  always @(posedge clk) begin
    filled_q <= (filled_q | stored) & ~(moves && ends_q[1] ? 1 << buffer1_q : 0);
    if (moves) begin
      if (reads) count_q <= count_q + 1'b1;
      // The packer needs two cycles for what is left of a frame.
      pause_q <= {pause_q[0], ends};
      if (ends) buffer_q <= buffer_q == LAST_BUFFER[BUFFER_BITS-1:0] ? 0 : buffer_q + 1'b1;
      {valid_q, ends_q} <= {valid_q[2:1], reads, ends_q[3:1], ends};
      {buffer1_q, count1_q, count2_q, word_q, masks_q} <= {buffer_q, count_q, count1_q, word, masks};
      {slice_q, mask3_q} <= {slice, masks_q[count2*SLICE%MASK_WORD_BITS+:SLICE]};
      message_q <= SYSTEMATIC ? slice_q : transformed;
      mask4_q <= valid_q[3] ? mask3_q : {SLICE{1'b0}};
    end
    if (rst) {filled_q, buffer_q, count_q, pause_q, valid_q, ends_q, mask4_q} <= 0;
  end

  specsc_packer #(@packer) packer (
      .clk(clk), .rst(rst), .moves(moves), .slice(message_q), .keeps(mask4_q), .ends(ends_q[4]),
      .valid_q(valid), .bits_q(bits), .last_q(last));

  specsc_assert #(.MESSAGE("a word is stored over one that has not left")) has_room (
      .clk(clk), .rst(rst), .holds((stored & filled_q) == 0));
endmodule

`default_nettype wire
