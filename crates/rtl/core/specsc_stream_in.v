// Gathers beats into words of the channel's memory, and starts each frame in the first free slot.
//
// The frames take the buffers in turn. A buffer is a frame's LLRs here, and its word in
// specsc_stream_out. One frame is loaded ahead.
`include "specsc_config.vh"
module specsc_stream_in (
    input wire clk,
    input wire rst,

    input  wire                                                valid,
    output wire                                                ready,
    input  wire [`SPECSC_INPUT_LANES*`SPECSC_CHANNEL_BITS-1:0] llrs,
    input  wire                                                last,
    output reg                                                 misframed_q,
    input  wire                                                may_enter,  // a new frame
    output wire                                                enters,

    output wire [`SPECSC_LOAD]            load,
    input  wire [     `SPECSC_FRAMES-1:0] running,
    output wire [     `SPECSC_FRAMES-1:0] starts,
    output wire [`SPECSC_BUFFER_BITS-1:0] start_buffer,
    input  wire [    `SPECSC_BUFFERS-1:0] stored,  // this buffer's frame is decoded,
    input  wire [    `SPECSC_BUFFERS-1:0] filled   // and has not left yet
);
  /* verilator lint_off WIDTH */
  localparam BEAT = `SPECSC_INPUT_LANES * `SPECSC_CHANNEL_BITS;
  localparam WORD = `SPECSC_PES * `SPECSC_CHANNEL_BITS;
  localparam BEATS = (1 << `SPECSC_LEVELS) / `SPECSC_INPUT_LANES;
  localparam PER_WORD = WORD / BEAT;

  reg [$clog2(BEATS)-1:0] beat_q;
  reg [`SPECSC_LEVELS-1:0] index_q;
  reg [`SPECSC_BUFFER_BITS-1:0] buffer_q;
  reg [`SPECSC_BUFFERS-1:0] decoding_q;
  reg [WORD-1:0] word_q;
  reg writes_q, is_whole_q, is_loaded_q;

  wire [BEAT-1:0] converted;
  specsc_magnitudes #(`SPECSC_INPUT_LANES) magnitudes (llrs, converted);

  wire takes = valid && ready, ends = beat_q == BEATS - 1;
  wire [`SPECSC_FRAMES-1:0] idle = ~running;
  wire begins = is_loaded_q && !filled[buffer_q] && idle != 0;
  assign ready = !is_whole_q && !decoding_q[buffer_q] && (may_enter || beat_q != 0);
  assign enters = takes && beat_q == 0;
  assign starts = begins ? idle & ~(idle - 1'b1) : 0;
  assign start_buffer = buffer_q;
  assign {load[`SPECSC_LOAD_VALID], load[`SPECSC_LOAD_BUFFER]} = {writes_q, buffer_q};
  assign {load[`SPECSC_LOAD_WORD], load[`SPECSC_LOAD_LLRS]} = {index_q, word_q};

  always @(posedge clk) begin
    if (takes) begin
      word_q  <= {converted, word_q} >> BEAT;
      beat_q  <= beat_q + 1'b1;
      index_q <= beat_q / PER_WORD;
    end
    writes_q <= takes && beat_q % PER_WORD == PER_WORD - 1;
    misframed_q <= takes && last != ends;
    is_whole_q <= (takes && ends) || (is_whole_q && !begins);
    is_loaded_q <= is_whole_q && !begins;
    decoding_q <= decoding_q & ~stored | begins << buffer_q;
    if (begins) buffer_q <= buffer_q == `SPECSC_BUFFERS - 1 ? 0 : buffer_q + 1'b1;
    if (rst) {beat_q, buffer_q, decoding_q, writes_q, misframed_q, is_whole_q, is_loaded_q} <= 0;
  end

  `SPECSC_ASSERT((stored & ~decoding_q) == 0, "a word is stored for a frame that never started")
endmodule
