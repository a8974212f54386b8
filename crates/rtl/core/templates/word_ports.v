// @TITLE@
//
// A frame comes in as beats of LLRs, is decoded, and is held as one word until it is taken.
`include "specsc_config.vh"
module specsc_decoder (
    input  wire clk,
    input  wire rst,  // synchronous and active high; one cycle is enough

    input  wire in_valid,
    output wire in_ready,
    input  wire [@LAST_INPUT_BIT@:0] in_llrs,  // two's complement, the lowest position in the low bits

    output wire out_valid,
    input  wire out_ready,
    output wire [@LAST_OUTPUT_BIT@:0] out_word  // the codeword, position 0 in bit 0
);
  /* verilator lint_off UNUSED */
  /* verilator lint_off WIDTH */
  localparam FRAMES = `SPECSC_FRAMES;
  localparam N = 1 << `SPECSC_LEVELS;

  // The slots take the frames in turn.
  reg [`SPECSC_BUFFER_BITS-1:0] loading_q, offering_q;
  reg [`SPECSC_LEVELS-1:0] word_q;
  wire [FRAMES-1:0] running, decoded;
  wire [FRAMES*N-1:0] words;
  wire [`SPECSC_LOAD] load;

  wire takes = in_valid && in_ready, gives = out_valid && out_ready;
  wire is_loaded = takes && word_q == N / `SPECSC_PES - 1;
  wire [FRAMES-1:0] starts = is_loaded << loading_q, stops = gives << offering_q;
  assign in_ready = !running[loading_q];
  assign out_valid = decoded[offering_q];
  assign out_word = words[offering_q*N+:N];
  assign {load[`SPECSC_LOAD_VALID], load[`SPECSC_LOAD_BUFFER], load[`SPECSC_LOAD_WORD]} = {takes, loading_q, word_q};
  specsc_magnitudes #(`SPECSC_PES) magnitudes (in_llrs, load[`SPECSC_LOAD_LLRS]);

  always @(posedge clk) begin
    if (takes) word_q <= is_loaded ? 0 : word_q + 1'b1;
    if (is_loaded) loading_q <= loading_q == FRAMES - 1 ? 0 : loading_q + 1'b1;
    if (gives) offering_q <= offering_q == FRAMES - 1 ? 0 : offering_q + 1'b1;
    if (rst) word_q <= 0;
    if (rst || FRAMES == 1) {loading_q, offering_q} <= 0;
  end

  wire store;
  wire [`SPECSC_BUFFER_BITS-1:0] store_buffer;
  wire [`SPECSC_LEVELS-1:0] store_beat;
  wire [`SPECSC_PES-1:0] store_bits;
  specsc_core core (
      .clk(clk), .rst(rst), .load(load), .reprogram({`SPECSC_PROGRAM_BITS{1'b0}}), .starts(starts),
      .start_buffer(loading_q), .running(running), .decoded(decoded), .words(words), .stops(stops),
      .store(store), .store_buffer(store_buffer), .store_beat(store_beat), .store_bits(store_bits));
endmodule
