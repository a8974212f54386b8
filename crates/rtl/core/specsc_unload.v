// Sends decoded frames to the output's memory, one at a time, from the last word to the first.
`default_nettype none

module specsc_unload #(
    parameter FRAMES      = 1,
    parameter LANES       = 4,  // bits in a word
    parameter ROW_BITS    = 1,  // log2 of a frame's words
    parameter BEAT_BITS   = 1,
    parameter BUFFER_BITS = 1,
    parameter READ_CYCLES = 0   // from a beat until its bits come
) (
    input wire clk,
    input wire rst,

    // For each frame; see specsc_frame.
    input  wire [            FRAMES-1:0] decoded,
    input  wire [            FRAMES-1:0] storing,
    output wire [            FRAMES-1:0] may_store,
    input  wire [  FRAMES*BEAT_BITS-1:0] beats,
    input  wire [FRAMES*BUFFER_BITS-1:0] buffers,
    input  wire [      FRAMES*LANES-1:0] bits,

    // A word. Those of one frame come with no gap.
    output wire                   store,
    output wire [BUFFER_BITS-1:0] store_buffer,
    output wire [   ROW_BITS-1:0] store_beat,
    output wire [      LANES-1:0] store_bits
);
  localparam FRAME_BITS = $clog2(FRAMES < 2 ? 2 : FRAMES);

  assign may_store = storing == 0 ? decoded & ~(decoded - 1'b1) : {FRAMES{1'b0}};
  reg [BUFFER_BITS-1:0] buffer;
  reg [ROW_BITS-1:0] beat;
  reg [FRAME_BITS-1:0] frame;
  always @* begin : choose
    integer f;
    {buffer, beat, frame} = 0;
    for (f = 0; f < FRAMES; f = f + 1)
      if (FRAMES == 1 || may_store[f] || storing[f])
        {buffer, beat, frame} = {buffer, beat, frame}
            | {buffers[f*BUFFER_BITS+:BUFFER_BITS], beats[f*BEAT_BITS+:ROW_BITS], f[FRAME_BITS-1:0]};
  end

  wire [FRAME_BITS-1:0] stored_frame;
  specsc_valid #(.STAGES(READ_CYCLES)) valid (
      .clk(clk), .rst(rst), .in(may_store != 0 || storing != 0), .out(store));
  specsc_cut #(.WIDTH(BUFFER_BITS + ROW_BITS + FRAME_BITS), .STAGES(READ_CYCLES)) beside_read (
      .clk(clk), .in({buffer, beat, frame}), .out({store_buffer, store_beat, stored_frame}));
  wire [FRAME_BITS-1:0] slot = FRAMES > 1 ? stored_frame : {FRAME_BITS{1'b0}};
  assign store_bits = bits[slot*LANES+:LANES];
endmodule

`default_nettype wire
