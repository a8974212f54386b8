// @TITLE@
//
// LLRs come in and information bits go out on AXI4-Stream, while other frames are decoded. Frames
// leave in the order in which they came.
`include "specsc_config.vh"
module specsc_decoder (
    input  wire clk,
    input  wire rst,  // synchronous and active high; one cycle is enough
`ifdef SPECSC_PROGRAMMABLE

    // The words of `specsc image`. While one is offered no new frame is taken, and the image is
    // taken once the frames inside have left. After a reset, frames wait for the first image.
    input  wire s_axis_code_tvalid,
    output wire s_axis_code_tready,
    input  wire [31:0] s_axis_code_tdata,
    input  wire s_axis_code_tlast,
`endif

    // `SPECSC_INPUT_LANES LLRs in two's complement, packed from bit 0 up. Positive means 0.
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire [@LAST_INPUT_BIT@:0] s_axis_tdata,
    input  wire s_axis_tlast,
    output wire framing_error,  // for one cycle, after a beat whose tlast is wrong; beats are counted

    // The first information bit in bit 0. The last beat of a frame is filled with zeros.
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire [@LAST_OUTPUT_BIT@:0] m_axis_tdata,
    output wire m_axis_tlast
);
  /* verilator lint_off UNUSED */
  localparam FRAMES = `SPECSC_FRAMES;

  wire [`SPECSC_LOAD] load;
  wire [`SPECSC_PROGRAM] reprogram;
  wire [`SPECSC_MASK] remask;
  wire [FRAMES-1:0] starts, running, decoded;
  wire [(FRAMES<<`SPECSC_CLIMB_LEVEL)-1:0] words;
  wire [`SPECSC_BUFFER_BITS-1:0] start_buffer, store_buffer;
  wire [`SPECSC_BUFFERS-1:0] stored, filled;
  wire [`SPECSC_LEVELS-1:0] store_beat;
  wire [`SPECSC_PES-1:0] store_bits;
  wire store, may_enter, enters;

  specsc_stream_in stream_in (
      .clk(clk), .rst(rst), .valid(s_axis_tvalid), .ready(s_axis_tready),
      .llrs(s_axis_tdata[`SPECSC_INPUT_LANES*`SPECSC_CHANNEL_BITS-1:0]), .last(s_axis_tlast),
      .misframed_q(framing_error), .may_enter(may_enter), .enters(enters), .load(load),
      .running(running), .starts(starts), .start_buffer(start_buffer), .stored(stored), .filled(filled));
  specsc_core core (
      .clk(clk), .rst(rst), .load(load), .reprogram(reprogram), .starts(starts),
      .start_buffer(start_buffer), .running(running), .decoded(decoded), .words(words),
      .stops({FRAMES{1'b0}}), .store(store), .store_buffer(store_buffer), .store_beat(store_beat),
      .store_bits(store_bits));
  specsc_stream_out stream_out (
      .clk(clk), .rst(rst), .store(store), .store_buffer(store_buffer), .store_beat(store_beat),
      .store_bits(store_bits), .stored(stored), .filled_q(filled), .remask(remask),
      .valid(m_axis_tvalid), .ready(m_axis_tready), .bits(m_axis_tdata), .last(m_axis_tlast));

`ifdef SPECSC_PROGRAMMABLE
  specsc_code_port code_port (
      .clk(clk), .rst(rst), .valid(s_axis_code_tvalid), .ready(s_axis_code_tready),
      .word(s_axis_code_tdata), .last(s_axis_code_tlast), .may_enter(may_enter), .enters(enters),
      .leaves(m_axis_tvalid && m_axis_tready && m_axis_tlast), .reprogram(reprogram), .remask(remask));
`else
  assign may_enter = 1'b1;
  assign {reprogram, remask} = 0;
`endif
endmodule
