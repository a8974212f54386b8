// Gathers beats into words of the channel's memory, and starts each frame in the first free slot.
//
// The frames take the buffers in turn. A buffer is a frame's LLRs here, and its decoded word in
// specsc_stream_out. One frame is loaded ahead.
//
//   valid && ready   - - _ _ -     the last two beats of a frame, and the first of the next
//   load_q           _ ? - _ _
//   starts           _ _ _ - _
`default_nettype none

module specsc_stream_in #(
    parameter SIZE         = 8,  // N
    parameter BEAT_LANES   = 4,  // LLRs in a beat
    parameter LANES        = 4,  // in a word
    parameter CHANNEL_BITS = 2,
    parameter FRAMES       = 1,  // slots
    parameter BUFFERS      = 2,
    parameter BUFFER_BITS  = 1
) (
    input wire clk,
    input wire rst,

    input  wire                               valid,
    output wire                               ready,
    input  wire [BEAT_LANES*CHANNEL_BITS-1:0] llrs,         // in two's complement
    input  wire                               last,
    output reg                                misframed_q,  // `last` was wrong
    input  wire                               may_enter,    // a new frame may begin
    output wire                               enters,       // one does

    // See specsc_core.
    output reg                           load_q,
    output reg  [       BUFFER_BITS-1:0] buffer_q,
    output reg  [$clog2(SIZE/LANES)-1:0] load_word_q,
    output reg  [LANES*CHANNEL_BITS-1:0] load_llrs_q,
    input  wire [            FRAMES-1:0] running,
    output wire [            FRAMES-1:0] starts,

    // For each buffer.
    input wire [BUFFERS-1:0] stored,  // its frame has been decoded and stored,
    input wire [BUFFERS-1:0] filled   // and has not left yet
);
  localparam BEAT = BEAT_LANES * CHANNEL_BITS;
  localparam WORD = LANES * CHANNEL_BITS;
  localparam COUNT_BITS = $clog2(SIZE / BEAT_LANES);
  localparam [31:0] LAST_OF_WORD = LANES / BEAT_LANES - 1;
  localparam [31:0] LAST_BUFFER = BUFFERS - 1;

  reg [COUNT_BITS-1:0] beat_q;
  reg [BUFFERS-1:0] is_decoding_q;
  reg is_whole_q, is_loaded_q;

  wire [BEAT-1:0] converted;
  specsc_magnitudes #(.LANES(BEAT_LANES), .BITS(CHANNEL_BITS)) magnitudes (.in(llrs), .out(converted));
  wire [BEAT+WORD-1:0] shifted = {converted, load_llrs_q};
  wire unused_oldest_beat = &shifted[BEAT-1:0];

  wire takes = valid && ready, ends = &beat_q;
  wire [FRAMES-1:0] idle = ~running;
  wire begins = is_loaded_q && !filled[buffer_q] && idle != 0;
  assign ready = !is_whole_q && !is_decoding_q[buffer_q] && (may_enter || beat_q != 0);
  assign enters = takes && beat_q == 0;
  assign starts = begins ? idle & ~(idle - 1'b1) : {FRAMES{1'b0}};

  always @(posedge clk) begin
    if (takes) begin
      load_llrs_q <= shifted[BEAT+:WORD];
      load_word_q <= beat_q[COUNT_BITS-1-:$clog2(SIZE/LANES)];
      beat_q <= beat_q + 1'b1;
    end
    load_q <= takes && &(beat_q | ~LAST_OF_WORD[COUNT_BITS-1:0]);
    misframed_q <= takes && last != ends;
    is_whole_q <= (takes && ends) || (is_whole_q && !begins);
    is_loaded_q <= is_whole_q && !begins;
    is_decoding_q <= is_decoding_q & ~stored | {{BUFFERS - 1{1'b0}}, begins} << buffer_q;
    if (begins) buffer_q <= buffer_q == LAST_BUFFER[BUFFER_BITS-1:0] ? 0 : buffer_q + 1'b1;
    if (rst) {beat_q, buffer_q, is_decoding_q, load_q, misframed_q, is_whole_q, is_loaded_q} <= 0;
  end

  specsc_assert #(.MESSAGE("a word is stored for a frame that never started")) started (
      .clk(clk), .rst(rst), .holds((stored & ~is_decoding_q) == 0));
endmodule

`default_nettype wire
