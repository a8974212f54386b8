// One half of the channel's LLRs, for each buffered frame.
`default_nettype none

module specsc_channel #(
    parameter HALF = 0,  // 0 or 1
    parameter LANES = @LANES@,  // LLRs in a word
    parameter ROWS = @ROWS@,  // words in half a frame
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@
) (
    input wire clk,

    // A word of the frame that is being loaded. Words of the other half are ignored.
    input wire                          load,
    input wire [       BUFFER_BITS-1:0] load_buffer,
    input wire [        $clog2(ROWS):0] load_word,    // its place in the frame
    input wire [LANES*CHANNEL_BITS-1:0] load_llrs,    // in sign and magnitude

    input  wire [   BUFFER_BITS-1:0] buffer,
    input  wire [              31:0] word,    // its place in the half, modulo ROWS
    output wire [LANES*LLR_BITS-1:0] llrs     // when the memory gives its data
);
  wire [31:0] loaded = {{31 - $clog2(ROWS) {1'b0}}, load_word};
  wire [LANES*CHANNEL_BITS-1:0] stored;
  specsc_memory #(@memory) memory (
      .clk(clk), .write(load && loaded / ROWS == HALF), .write_data(load_llrs),
      .write_address({{32 - BUFFER_BITS{1'b0}}, load_buffer} * ROWS | loaded % ROWS),
      .read_address({{32 - BUFFER_BITS{1'b0}}, buffer} * ROWS | word % ROWS), .read_data(stored));
  specsc_resize #(.LANES(LANES), .IN_BITS(CHANNEL_BITS), .OUT_BITS(LLR_BITS)) widen (
      .in(stored), .out(llrs));
endmodule

`default_nettype wire
