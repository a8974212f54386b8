// The ready/valid ports: stores a frame's LLRs, has it decoded, and offers its word.
module specsc_frame_port #(
    parameter LEVELS       = 4,
    parameter LANES        = 2,
    parameter CHANNEL_BITS = 5,
    parameter MAG          = 5
) (
    input  wire                          clk,
    input  wire                          rst,
    input  wire                          in_valid,
    output reg                           in_ready,
    input  wire [LANES*CHANNEL_BITS-1:0] in_llrs,
    output reg                           out_valid,
    input  wire                          out_ready,
    output reg                           decoding,
    input  wire                          decoded,
    output wire                          write,
    output wire [                  15:0] index,
    output reg  [     LANES*(MAG+1)-1:0] llrs       // {signs, magnitudes}
);
  localparam [LEVELS-1:0] STEP = 1 << $clog2(LANES);

  reg [LEVELS-1:0] position;
  assign write = in_valid && in_ready;
  assign index = {{(16 - LEVELS) {1'b0}}, position};

  always @(posedge clk)
    if (rst) begin
      {in_ready, decoding, out_valid} <= 3'b100;
      position <= 0;
    end else if (write) begin
      if (position == -STEP) {in_ready, decoding} <= 2'b01;
      position <= position + STEP;
    end else if (decoding && decoded) {decoding, out_valid} <= 2'b01;
    else if (out_valid && out_ready) {out_valid, in_ready} <= 2'b01;

  // The most negative input has no opposite, so it is clipped.
  reg [CHANNEL_BITS-1:0] value, size;
  integer i;
  always @* begin
    llrs = 0;
    for (i = 0; i < LANES; i = i + 1) begin
      value = in_llrs[i*CHANNEL_BITS+:CHANNEL_BITS];
      size = value[CHANNEL_BITS-1] ? -value : value;
      llrs[LANES*MAG+i] = value[CHANNEL_BITS-1];
      llrs[i*MAG+:CHANNEL_BITS-1] = size[CHANNEL_BITS-2:0] | {(CHANNEL_BITS - 1) {size[CHANNEL_BITS-1]}};
    end
  end
endmodule
