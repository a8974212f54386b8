// The SPC leaf of `g-SPC`, on the PEs' results as they come: consecutive positions, a word a beat.
`include "specsc_config.vh"
module specsc_merged_leaf #(
    parameter LANES = 4
) (
    /* verilator lint_off UNUSED */
    input  wire                              clk,
    input  wire [`SPECSC_TAG]                tag,
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] results,
    output wire [`SPECSC_FLIPS]              flips
);
  /* verilator lint_off WIDTH */
  localparam W = `SPECSC_LLR_BITS;
  localparam M = W - 1;
  localparam N = `SPECSC_LEVELS;
  localparam USED = (1 << `SPECSC_MERGED_LEVEL) < LANES ? 1 << `SPECSC_MERGED_LEVEL : LANES;
  localparam LAYERS = $clog2(USED);
  localparam STAGES = `SPECSC_MERGED_TREE_STAGES;
  // {parity, magnitude, position}
  localparam ENTRY = W + N;

  // The first register follows the PEs, and the others are spread over the tree.
  function integer registers(input integer layers);
    registers = STAGES == 0 ? 0 : layers == LAYERS ? STAGES : 1 + layers * STAGES / (LAYERS + 1);
  endfunction

  function [ENTRY-1:0] merge(input [ENTRY-1:0] earlier, input [ENTRY-1:0] later);
    begin
      merge = later[N+:M] < earlier[N+:M] ? later : earlier;
      merge[N+M] = earlier[N+M] ^ later[N+M];
    end
  endfunction

  genvar layer;
  generate
    for (layer = 0; layer <= LAYERS; layer = layer + 1) begin : tree
      localparam COUNT = USED >> layer;
      reg [COUNT*ENTRY-1:0] merged;
      wire [COUNT*ENTRY-1:0] entries;
      integer i;
      if (layer == 0) begin : inputs
        always @*
          for (i = 0; i < COUNT; i = i + 1) begin
            merged[i*ENTRY+:N] = i;
            merged[i*ENTRY+N+:W] = i < 2 || tag[`SPECSC_WORD_LEVEL] >= $clog2(i + 1) ? results[i*W+:W] : {M{1'b1}};
          end
        specsc_cut #(COUNT * ENTRY, registers(0)) cut (clk, merged, entries);
      end else begin : pairs
        always @*
          for (i = 0; i < COUNT; i = i + 1)
            merged[i*ENTRY+:ENTRY] = merge(
                tree[layer-1].entries[2*i*ENTRY+:ENTRY], tree[layer-1].entries[(2*i+1)*ENTRY+:ENTRY]);
        specsc_cut #(COUNT * ENTRY, registers(layer) - registers(layer - 1)) cut (clk, merged, entries);
      end
    end
  endgenerate

  wire [N-1:0] beat;
  wire first, is_pair, total_is_pair;
  specsc_cut #(N + 2, STAGES) beside_tree (
      clk, {tag[`SPECSC_BEAT], tag[`SPECSC_FIRST], tag[`SPECSC_WORD_LEVEL] == 4'd1}, {beat, first, is_pair});

  wire [N-1:0] offset = beat * USED % (1 << `SPECSC_MERGED_LEVEL);
  wire [ENTRY-1:0] fresh = tree[LAYERS].entries | offset;
  reg  [ENTRY-1:0] total_q;
  wire [ENTRY-1:0] total_d = first ? fresh : merge(total_q, fresh);
  always @(posedge clk) total_q <= total_d;

  wire [ENTRY-1:0] total;
  specsc_cut #(ENTRY + 1, `SPECSC_MERGED_END_STAGES) after (clk, {is_pair, total_d}, {total_is_pair, total});
  wire [3:0] flags = !total[N+M] ? 4'd0 : (total_is_pair ? 4'b0101 : 4'b0001) << total[1:0];
  assign flips = {{4{total[N-1:2], 2'b00}}, flags};
endmodule
