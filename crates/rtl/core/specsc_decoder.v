// @title@
`default_nettype none

module specsc_decoder (
    input  wire clk,
    input  wire rst,  // synchronous and active high; one cycle is enough
    //@ each code_port

    // The words of `specsc image`. While one is offered no new frame is taken, and the image is
    // taken once the frames inside have left. After a reset, frames wait for the first image.
    input  wire s_axis_code_tvalid,
    output wire s_axis_code_tready,
    input  wire [31:0] s_axis_code_tdata,
    input  wire s_axis_code_tlast,
    //@ end
    //@ each stream_in

    // AXI4-Stream of @BEAT_LANES@ LLRs a beat, in two's complement, packed from bit 0 up. Positive means 0.
    // A frame comes in while others are decoded.
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire [@last_input_bit@:0] s_axis_tdata,
    input  wire s_axis_tlast,
    output wire framing_error,  // for one cycle, after a beat whose tlast is wrong; beats are counted

    // The information bits, the first in bit 0. The last beat of a frame is filled with zeros.
    // Frames leave in the order in which they came.
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire [@last_output_bit@:0] m_axis_tdata,
    //@ each list_verdicts
    output wire m_axis_tuser,  // with each beat: no path of its frame passed the CRC
    //@ end
    output wire m_axis_tlast
    //@ else

    // A frame comes in as beats of LLRs, is decoded, and is held as one word until it is taken.
    input  wire in_valid,
    output wire in_ready,
    input  wire [@last_input_bit@:0] in_llrs,  // two's complement, the lowest position in the low bits

    output wire out_valid,
    input  wire out_ready,
    output wire [@last_output_bit@:0] out_word  // the codeword, position 0 in bit 0
    //@ end
);
  localparam FRAMES = @FRAMES@;  // in flight
  localparam LANES = @LANES@;  // PEs
  localparam ROW_BITS = @ROW_BITS@;  // log2 of the words of a frame
  localparam CHANNEL_BITS = @CHANNEL_BITS@;
  localparam BUFFER_BITS = @BUFFER_BITS@;
  localparam ADDRESS_BITS = @ADDRESS_BITS@;  // of the program
  localparam INSTRUCTION_BITS = @INSTRUCTION_BITS@;

  // ---- The decoder itself
  wire load, store, reprogram;
  wire [BUFFER_BITS-1:0] load_buffer, store_buffer;
  wire [ROW_BITS-1:0] load_word, store_beat;
  wire [LANES*CHANNEL_BITS-1:0] load_llrs;
  wire [LANES-1:0] store_bits;
  wire [FRAMES-1:0] starts, running, decoded, stops;
  wire [FRAMES*@word_size@-1:0] words;
  wire [ADDRESS_BITS-1:0] new_address;
  wire [INSTRUCTION_BITS-1:0] new_instruction;
  //@ each list_core
  wire store_passes;
  wire unused_with_list = &{reprogram, new_address, new_instruction, stops, store_passes};
  assign {decoded, words} = 0;
  specsc_list_core #(@list_core) core (
      .clk(clk), .rst(rst), .load(load), .load_buffer(load_buffer), .load_word(load_word),
      .load_llrs(load_llrs), .starts(starts), .running(running), .store(store), .store_buffer(store_buffer),
      .store_beat(store_beat), .store_bits(store_bits), .store_passes(store_passes));
  //@ else
  specsc_core #(@core) core (
      .clk(clk), .rst(rst), .load(load), .load_buffer(load_buffer), .load_word(load_word),
      .load_llrs(load_llrs), .reprogram(reprogram), .new_address(new_address),
      .new_instruction(new_instruction), .starts(starts), .start_buffer(load_buffer), .running(running),
      .decoded(decoded), .words(words), .stops(stops), .store(store), .store_buffer(store_buffer),
      .store_beat(store_beat), .store_bits(store_bits));
  //@ end

  // ---- Its ports
  //@ each list_verdicts
  specsc_list_verdicts #(@list_verdicts) verdicts (
      .clk(clk), .rst(rst), .enters(store && &store_beat), .passes(store_passes),
      .leaves(m_axis_tvalid && m_axis_tready && m_axis_tlast), .failed(m_axis_tuser));
  //@ end
  //@ each stream_in
  wire [@BUFFERS@-1:0] stored, filled;
  wire may_enter, enters, remask;
  wire [@MASK_BITS@-1:0] mask_index;
  wire [31:0] mask_word;
  wire unused_with_streams = &{s_axis_tdata, decoded, words, enters};
  assign stops = 0;
  specsc_stream_in #(@stream_in) stream_in (
      .clk(clk), .rst(rst), .valid(s_axis_tvalid), .ready(s_axis_tready),
      .llrs(s_axis_tdata[@BEAT_LANES@*CHANNEL_BITS-1:0]), .last(s_axis_tlast), .misframed_q(framing_error),
      .may_enter(may_enter), .enters(enters), .load_q(load), .buffer_q(load_buffer), .load_word_q(load_word),
      .load_llrs_q(load_llrs), .running(running), .starts(starts), .stored(stored), .filled(filled));
  specsc_stream_out #(@stream_out) stream_out (
      .clk(clk), .rst(rst), .store(store), .store_buffer(store_buffer), .store_beat(store_beat),
      .store_bits(store_bits), .stored(stored), .filled_q(filled), .remask(remask), .mask_index(mask_index),
      .mask_word(mask_word), .valid(m_axis_tvalid), .ready(m_axis_tready), .bits(m_axis_tdata),
      .last(m_axis_tlast));
  //@ each code_port
  specsc_code_port #(@code_port) code_port (
      .clk(clk), .rst(rst), .valid(s_axis_code_tvalid), .ready(s_axis_code_tready), .word(s_axis_code_tdata),
      .last(s_axis_code_tlast), .may_enter(may_enter), .enters(enters),
      .leaves(m_axis_tvalid && m_axis_tready && m_axis_tlast), .remask_q(remask), .mask_index_q(mask_index),
      .mask_word(mask_word), .reprogram_q(reprogram), .address_q(new_address), .instruction(new_instruction));
  //@ else
  assign may_enter = 1'b1;
  assign {remask, mask_index, mask_word, reprogram, new_address, new_instruction} = 0;
  //@ end
  //@ else
  wire unused_without_streams = &{store, store_buffer, store_beat, store_bits};
  assign {reprogram, new_address, new_instruction} = 0;
  specsc_word_ports #(@word_ports) word_ports (
      .clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .in_llrs(in_llrs), .out_valid(out_valid),
      .out_ready(out_ready), .out_word(out_word), .load(load), .load_buffer_q(load_buffer),
      .load_word_q(load_word), .load_llrs(load_llrs), .starts(starts), .running(running), .decoded(decoded),
      .words(words), .stops(stops));
  //@ end
endmodule

`default_nettype wire
