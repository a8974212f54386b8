// The signs of the frame that is being loaded, for a root that is checked or is a leaf. A frame takes
// them all at once, as it starts.
`default_nettype none

module specsc_root_signs #(
    parameter SIZE         = 8,  // N
    parameter LANES        = 4,  // LLRs in a word
    parameter CHANNEL_BITS = 2,
    parameter KEPT_WORDS   = 2,  // all, or one less if a frame starts together with its last word
    parameter KEEPS_ZEROS  = 0   // 1: `zeros` is built
) (
    input wire                          clk,
    input wire                          load,       // see specsc_channel
    input wire [$clog2(SIZE/LANES)-1:0] load_word,
    input wire [LANES*CHANNEL_BITS-1:0] load_llrs,

    output wire [SIZE-1:0] signs,
    output wire [SIZE-1:0] zeros   // the LLR is 0
);
  reg [LANES-1:0] new_signs, new_zeros;
  always @* begin : decide
    integer i;
    for (i = 0; i < LANES; i = i + 1) begin
      new_signs[i] = load_llrs[(i+1)*CHANNEL_BITS-1];
      new_zeros[i] = KEEPS_ZEROS && load_llrs[i*CHANNEL_BITS+:CHANNEL_BITS-1] == 0;
    end
  end

  genvar w;
  generate
    for (w = 0; w < SIZE / LANES; w = w + 1) begin : word
      if (w < KEPT_WORDS) begin : kept
        reg [LANES-1:0] signs_q;
        always @(posedge clk) if (load && load_word == w) signs_q <= new_signs;
        assign signs[w*LANES+:LANES] = signs_q;
      end else begin : direct
        assign signs[w*LANES+:LANES] = new_signs;
      end
      if (w < KEPT_WORDS && KEEPS_ZEROS) begin : kept_zeros
        reg [LANES-1:0] zeros_q;
        always @(posedge clk) if (load && load_word == w) zeros_q <= new_zeros;
        assign zeros[w*LANES+:LANES] = zeros_q;
      end else begin : direct_zeros
        assign zeros[w*LANES+:LANES] = new_zeros;
      end
    end
  endgenerate
endmodule

`default_nettype wire
