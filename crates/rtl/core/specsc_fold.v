// Folds one beat of a leaf into four groups, by position modulo 4: their sums, parities and weakest
// LLRs. STAGES registers are spread over the selection of the lanes and the layers of the tree.
`include "specsc_config.vh"
module specsc_fold #(
    parameter LANES = 8,     // of the tree
    parameter OFFERED = 4,   // of each half of the operands
    parameter SUM_BITS = 8,
    parameter STAGES = 0
) (
    /* verilator lint_off UNUSED */
    input  wire                                clk,
    input  wire [OFFERED*`SPECSC_LLR_BITS-1:0] a,
    input  wire [OFFERED*`SPECSC_LLR_BITS-1:0] b,
    input  wire [                         3:0] level,  // of the values that a and b are halves of
    input  wire [          `SPECSC_LEVELS-1:0] beat,
    // Each group as {sum, parity, tied, weakest magnitude, its half, its lane / 4}.
    output wire [4*(SUM_BITS+`SPECSC_LLR_BITS+1+$clog2(LANES/4))-1:0] groups
);
  /* verilator lint_off WIDTH */
  localparam W = `SPECSC_LLR_BITS;
  localparam M = W - 1;
  localparam LAYERS = $clog2(LANES / 4);
  localparam HALF = LANES / 2;
  localparam SLICES = OFFERED / HALF;
  localparam GROUP = SUM_BITS + W + 1 + LAYERS;
  // Choosing a slice takes as long as a layer, and the accumulator behind the tree as another.
  localparam BEFORE = SLICES > 1 ? 2 : 1;
  localparam STEPS = BEFORE + LAYERS + 1;

  // The registers in the first `steps` steps; the accumulator's own is not counted.
  function integer registers(input integer steps);
    registers = steps == STEPS - 1 ? STAGES : steps * (STAGES + 1) / STEPS;
  endfunction

  reg [LANES*GROUP-1:0] lanes;
  always @* begin : gather
    integer i;
    reg [HALF*W-1:0] first, second;
    reg [W-1:0] llr;
    reg is_used;
    {first, second} = 0;
    for (i = 0; i < SLICES; i = i + 1)
      if (beat % SLICES == i) {first, second} = {a[i*HALF*W+:HALF*W], b[i*HALF*W+:HALF*W]};
    // A node of two or four values lies in the first four lanes, in its own order.
    if (level == 1) first[W+:W] = second[0+:W];
    if (level == 2) first[2*W+:2*W] = second[0+:2*W];
    for (i = 0; i < LANES; i = i + 1) begin
      llr = i < HALF ? first[i%HALF*W+:W] : second[i%HALF*W+:W];
      is_used = i < 4 ? i < 2 || level > 1 : level > 2 && level > $clog2(i % HALF + 1);
      lanes[i*GROUP+:GROUP] = 0;
      lanes[i*GROUP+LAYERS+:M] = is_used ? llr[M-1:0] : {M{1'b1}};
      lanes[i*GROUP+LAYERS+W] = is_used && llr[M];
      lanes[i*GROUP+LAYERS+W+1+:W] = is_used ? negated(llr) : {W{1'b0}};
    end
  end

  // Two's complement, as gates: a bit flips if the sign and any lower bit are set.
  function [W-1:0] negated(input [W-1:0] llr);
    integer i;
    begin
      negated = llr;
      for (i = 1; i < M; i = i + 1) negated[i] = llr[i] ^ (llr[M] && |(llr & ~({W{1'b1}} << i)));
    end
  endfunction

  genvar layer;
  generate
    for (layer = 0; layer <= LAYERS; layer = layer + 1) begin : tree
      localparam COUNT = LANES >> layer;
      // The sums of this layer have so many bits.
      localparam BITS = W + layer;
      wire [COUNT*GROUP-1:0] values;
      if (layer == 0) begin : inputs
        specsc_cut #(COUNT * GROUP, registers(BEFORE)) cut (clk, lanes, values);
      end else begin : merge
        // Neighbours are merged, so that on a tie the first has the lower position.
        reg [COUNT*GROUP-1:0] merged;
        reg [GROUP-1:0] x, y, weaker;
        integer i;
        always @*
          for (i = 0; i < COUNT; i = i + 1) begin
            x = tree[layer-1].values[(i/4*8+i%4)*GROUP+:GROUP];
            y = tree[layer-1].values[(i/4*8+i%4+4)*GROUP+:GROUP];
            weaker = y[LAYERS+:M] < x[LAYERS+:M] ? y | 1 << (layer - 1) : x;
            weaker[LAYERS+M] = weaker[LAYERS+M] || x[LAYERS+:M] == y[LAYERS+:M];
            weaker[LAYERS+W] = x[LAYERS+W] ^ y[LAYERS+W];
            weaker[LAYERS+W+1+:BITS] = $signed(x[LAYERS+W+1+:BITS-1]) + $signed(y[LAYERS+W+1+:BITS-1]);
            merged[i*GROUP+:GROUP] = weaker;
          end
        specsc_cut #(COUNT * GROUP, registers(BEFORE + layer) - registers(BEFORE + layer - 1)) cut (
            clk, merged, values);
      end
    end
  endgenerate

  genvar g;
  generate
    for (g = 0; g < 4; g = g + 1) begin : widen
      wire [GROUP-1:0] group = tree[LAYERS].values[g*GROUP+:GROUP];
      wire signed [SUM_BITS-1:0] sum = $signed(group[LAYERS+W+1+:W+LAYERS]);
      assign groups[g*GROUP+:GROUP] = {sum, group[LAYERS+W:0]};
    end
  endgenerate
endmodule
