// The ports of a decoder without streams. A frame comes in as words of LLRs, is decoded, and is held
// as one word until it is taken. The slots take the frames in turn.
`default_nettype none

module specsc_word_ports #(
    parameter SIZE         = 8,  // N
    parameter LANES        = 4,  // LLRs in a word
    parameter CHANNEL_BITS = 2,
    parameter FRAMES       = 1,  // slots, each with its own buffer
    parameter BUFFER_BITS  = 1
) (
    input wire clk,
    input wire rst,

    // See specsc_decoder.
    input  wire                          in_valid,
    output wire                          in_ready,
    input  wire [LANES*CHANNEL_BITS-1:0] in_llrs,
    output wire                          out_valid,
    input  wire                          out_ready,
    output wire [              SIZE-1:0] out_word,

    // See specsc_core.
    output wire                          load,
    output reg  [       BUFFER_BITS-1:0] load_buffer_q,
    output reg  [$clog2(SIZE/LANES)-1:0] load_word_q,
    output wire [LANES*CHANNEL_BITS-1:0] load_llrs,
    output reg  [            FRAMES-1:0] starts,
    input  wire [            FRAMES-1:0] running,
    input  wire [            FRAMES-1:0] decoded,
    input  wire [       FRAMES*SIZE-1:0] words,
    output reg  [            FRAMES-1:0] stops
);
  localparam [31:0] LAST_SLOT = FRAMES - 1;

  reg [BUFFER_BITS-1:0] offered_q;
  assign in_ready = !running[load_buffer_q];
  assign out_valid = decoded[offered_q];
  assign out_word = words[offered_q*SIZE+:SIZE];
  assign load = in_valid && in_ready;
  specsc_magnitudes #(.LANES(LANES), .BITS(CHANNEL_BITS)) magnitudes (.in(in_llrs), .out(load_llrs));

  wire is_loaded = load && &load_word_q, gives = out_valid && out_ready;
  always @* begin : decode_slots
    integer f;
    for (f = 0; f < FRAMES; f = f + 1)
      {starts[f], stops[f]} = {is_loaded && load_buffer_q == f[BUFFER_BITS-1:0], gives && offered_q == f[BUFFER_BITS-1:0]};
  end

  always @(posedge clk) begin
    if (load) load_word_q <= load_word_q + 1'b1;
    if (is_loaded) load_buffer_q <= load_buffer_q == LAST_SLOT[BUFFER_BITS-1:0] ? 0 : load_buffer_q + 1'b1;
    if (gives) offered_q <= offered_q == LAST_SLOT[BUFFER_BITS-1:0] ? 0 : offered_q + 1'b1;
    if (rst) load_word_q <= 0;
    if (rst || FRAMES == 1) {load_buffer_q, offered_q} <= 0;
  end
endmodule

`default_nettype wire
