// Turns decoded codewords into `u`, and sends out their payload bits in order, one a cycle.
`default_nettype none

module specsc_nr_payload #(
    parameter LANES = @LANES@,  // bits in a word
    parameter ROW_BITS = @ROW_BITS@,  // log2 of the words of the longest code
    parameter BEAT = @BEAT@  // bits in an output beat
) (
    input wire clk,
    input wire rst,

    // Where each of a segment's K bits lies; see specsc_nr_columns.
    input wire       is_carrier,
    input wire       carrier_buffer,
    input wire [9:0] carrier_number,
    input wire [9:0] carrier_position,

    // See specsc_list_engine.
    input  wire                store,
    input  wire                store_buffer,
    input  wire [ROW_BITS-1:0] store_beat,
    input  wire [   LANES-1:0] store_bits,
    output wire [         1:0] stored,        // the buffer whose last word has been written

    // The oldest segment.
    input  wire        buffer,
    input  wire        is_decoded,
    input  wire [ 3:0] level,
    input  wire        has_leading_zero,
    input  wire [10:0] payload_bits,
    input  wire        is_last_segment,
    output wire        is_sent,

    output wire            valid,
    input  wire            ready,
    output wire [BEAT-1:0] bits,
    output wire            last
);
  localparam LANE_LEVEL = $clog2(LANES);

  // ---- The transform: within each word, and then across the words as they go by
  wire [ROW_BITS:0] valids, buffers;
  wire [(ROW_BITS+1)*ROW_BITS-1:0] beats;
  wire [(ROW_BITS+1)*LANES-1:0] words;
  wire [LANES-1:0] codeword;
  specsc_valid #(.STAGES(1)) input_valid (.clk(clk), .rst(rst), .in(store), .out(valids[0]));
  specsc_cut #(.WIDTH(1 + ROW_BITS + LANES), .STAGES(1)) input_cut (
      .clk(clk), .in({store_buffer, store_beat, store_bits}), .out({buffers[0], beats[0+:ROW_BITS], codeword}));
  specsc_transform #(.SIZE(LANES)) transform (.in(codeword), .out(words[0+:LANES]));
  //@ each butterfly
  specsc_butterfly #(@butterfly) layer_@LAYER@ (
      .clk(clk), .rst(rst), .valid(valids[@LAYER@]), .buffer(buffers[@LAYER@]),
      .beat(beats[@LAYER@*ROW_BITS+:ROW_BITS]), .bits(words[@LAYER@*LANES+:LANES]), .valid_q(valids[@LAYER@+1]),
      .buffer_q(buffers[@LAYER@+1]), .beat_q(beats[(@LAYER@+1)*ROW_BITS+:ROW_BITS]),
      .bits_q(words[(@LAYER@+1)*LANES+:LANES]));
  //@ end
  // The words of two segments never follow each other at once.
  assign stored = {buffers[ROW_BITS], !buffers[ROW_BITS]} & {2{valids[ROW_BITS] && !valids[ROW_BITS-1]}};

  // ---- A bit's number, its position, its word, and the bit. They move only while the port can take a beat
  wire moves = !valid || ready;
  reg [10:0] count_q;
  reg [9:0] number1_q, position2_q;
  reg [3:1] valid_q, ends_q;
  reg is_draining_q, bit3_q;
  wire reads = is_decoded && !is_draining_q, ends = reads && count_q + 11'd1 == payload_bits;
  wire [9:0] number = count_q[9:0] + {9'd0, has_leading_zero};

  // The memories have no enable, so during a stall they read the same word again.
  wire [9:0] position;
  specsc_memory #(@positions) positions (
      .clk(clk), .write(is_carrier), .write_address({21'd0, carrier_buffer, carrier_number}),
      .write_data(carrier_position), .read_address({21'd0, buffer, moves ? number : number1_q}), .read_data(position));

  // A word is kept under its beat, which counts back from the code's last.
  wire [9:0] from_end = ~(moves ? position : position2_q) & ~(10'h3ff << level);
  wire unused_lane = &from_end[LANE_LEVEL-1:0];
  wire [LANES-1:0] word;
  specsc_memory #(@messages) messages (
      .clk(clk), .write(valids[ROW_BITS]), .write_data(words[ROW_BITS*LANES+:LANES]),
      .write_address({{31 - ROW_BITS{1'b0}}, buffers[ROW_BITS], beats[ROW_BITS*ROW_BITS+:ROW_BITS]}),
      .read_address({{31 - ROW_BITS{1'b0}}, buffer, from_end[9:LANE_LEVEL]}), .read_data(word));

  assign is_sent = is_last_segment ? valid && ready && last : moves && ends_q[3];
  always @(posedge clk) begin
    if (moves) begin
      if (reads) {is_draining_q, count_q} <= {ends, count_q + 11'd1};
      {valid_q, ends_q} <= {valid_q[2:1], reads, ends_q[2:1], ends};
      {number1_q, position2_q, bit3_q} <= {number, position, valid_q[2] && word[position2_q[LANE_LEVEL-1:0]]};
    end
    if (rst || (is_decoded && is_sent)) {is_draining_q, count_q} <= 0;
    if (rst) {valid_q, ends_q} <= 0;
  end

  specsc_packer #(@packer) packer (
      .clk(clk), .rst(rst), .moves(moves), .slice(bit3_q), .keeps(valid_q[3]), .ends(ends_q[3] && is_last_segment),
      .valid_q(valid), .bits_q(bits), .last_q(last));
endmodule

`default_nettype wire
