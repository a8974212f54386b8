// Drops the frozen bits of each slice, and packs the rest into beats.
`include "specsc_config.vh"
module specsc_packer #(
    parameter SLICE = 8
) (
    input wire clk,
    input wire rst,
    input wire moves,

    input wire [SLICE-1:0] slice,
    input wire [SLICE-1:0] keeps,  // its information positions
    input wire             ends,   // a frame's last; the next two slices keep nothing

    output reg                           valid_q,
    output reg [`SPECSC_OUTPUT_BITS-1:0] bits_q,
    output reg                           last_q
);
  /* verilator lint_off WIDTH */
  localparam BEAT = `SPECSC_OUTPUT_BITS;
  localparam LAYERS = $clog2(SLICE);

  // Each layer joins neighbouring runs of kept bits.
  genvar layer;
  generate
    for (layer = 0; layer <= LAYERS; layer = layer + 1) begin : runs
      localparam RUN = 1 << layer;
      reg [SLICE-1:0] bits;
      reg [SLICE/RUN*(layer+1)-1:0] counts;
      if (layer == 0) begin : single
        always @* {bits, counts} = {slice & keeps, keeps};
      end else begin : joined
        integer i;
        always @(posedge clk)
          for (i = 0; i < SLICE / RUN; i = i + 1)
            if (rst) {bits[i*RUN+:RUN], counts[i*(layer+1)+:layer+1]} <= 0;
            else if (moves) begin
              bits[i*RUN+:RUN] <= runs[layer-1].bits[i*RUN+:RUN/2]
                  | runs[layer-1].bits[i*RUN+RUN/2+:RUN/2] << runs[layer-1].counts[2*i*layer+:layer];
              counts[i*(layer+1)+:layer+1] <=
                  runs[layer-1].counts[2*i*layer+:layer] + runs[layer-1].counts[(2*i+1)*layer+:layer];
            end
      end
    end
  endgenerate

  // A full beat waits for one more bit, or for the frame's end: only then is it known to be last.
  reg [LAYERS+1:0] ends_q;
  reg [2*BEAT-1:0] held_q;
  reg [$clog2(BEAT)+1:0] count_q;
  wire spills = count_q > BEAT, finishes = ends_q[LAYERS+1];
  wire [$clog2(BEAT):0] kept = spills ? count_q - BEAT : count_q;

  always @(posedge clk) begin
    if (moves) begin
      ends_q <= {ends_q, ends};
      {valid_q, last_q, bits_q} <= {spills || finishes, finishes, held_q[BEAT-1:0]};
      held_q <= finishes ? 0 : (spills ? held_q >> BEAT : held_q) | runs[LAYERS].bits << kept;
      count_q <= finishes ? 0 : kept + runs[LAYERS].counts;
    end
    if (rst) {ends_q, held_q, count_q, valid_q} <= 0;
  end

  `SPECSC_ASSERT(!(finishes && spills), "a frame ends with more than a beat left")
endmodule
