// A comparator tree: the parity and the weakest LLR of each group, by lane modulo GROUPS.
//
// Neighbours are compared, so on a tie the lowest lane wins.
`default_nettype none

module specsc_minimum_tree #(
    parameter LANES = 8,
    parameter GROUPS = 4,       // at most LANES / 2
    parameter LLR_BITS = 6,
    parameter GIVES_TIES = 0,   // 1: `tied` is built
    parameter [127:0] CUTS = 0  // byte l: the registers behind layer l; layer 0 is the inputs
) (
    input wire                      clk,
    input wire [LANES*LLR_BITS-1:0] llrs,  // in sign and magnitude
    input wire [         LANES-1:0] used,  // the other lanes count as positive and largest

    // For each group, after all the registers.
    output wire [                     GROUPS-1:0] parities,  // of the signs
    output wire [        GROUPS*(LLR_BITS-1)-1:0] weakest,   // the least magnitude
    output reg  [GROUPS*$clog2(LANES/GROUPS)-1:0] indices,   // its lane, divided by GROUPS
    output wire [                     GROUPS-1:0] tied       // another lane is as weak
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam LAYERS = $clog2(LANES / GROUPS);

  genvar l;
  generate
    for (l = 0; l <= LAYERS; l = l + 1) begin : layer
      localparam COUNT = LANES >> l;
      localparam STAGES = {24'd0, CUTS[8*l+:8]};
      reg  [  COUNT-1:0] parity_d;
      wire [  COUNT-1:0] parity, tie;
      reg  [COUNT*M-1:0] magnitude_d;
      wire [COUNT*M-1:0] magnitude;
      // Word b has bit b of every index. The top word is 0, as the next layer decides that bit.
      wire [(l+1)*COUNT-1:0] index;

      if (l == 0) begin : inputs
        always @* begin : mask
          integer i;
          for (i = 0; i < COUNT; i = i + 1)
            {parity_d[i], magnitude_d[i*M+:M]} = used[i] ? llrs[i*LLR_BITS+:LLR_BITS] : {1'b0, {M{1'b1}}};
        end
        assign {index, tie} = 0;
      end else begin : comparators
        reg [COUNT-1:0] tie_d;
        reg [l*COUNT-1:0] index_d;
        always @* begin : compare
          integer i, b, x, y;
          reg y_wins;
          for (i = 0; i < COUNT; i = i + 1) begin
            x = i / GROUPS * 2 * GROUPS + i % GROUPS;
            y = x + GROUPS;
            y_wins = layer[l-1].magnitude[y*M+:M] < layer[l-1].magnitude[x*M+:M];
            parity_d[i] = layer[l-1].parity[x] ^ layer[l-1].parity[y];
            magnitude_d[i*M+:M] = y_wins ? layer[l-1].magnitude[y*M+:M] : layer[l-1].magnitude[x*M+:M];
            tie_d[i] = (y_wins ? layer[l-1].tie[y] : layer[l-1].tie[x])
                || layer[l-1].magnitude[y*M+:M] == layer[l-1].magnitude[x*M+:M];
            for (b = 0; b < l; b = b + 1)
              index_d[b*COUNT+i] =
                  y_wins ? layer[l-1].index[b*2*COUNT+y] || b == l - 1 : layer[l-1].index[b*2*COUNT+x];
          end
        end
        specsc_cut #(.WIDTH(l * COUNT), .STAGES(STAGES)) index_cut (
            .clk(clk), .in(index_d), .out(index[l*COUNT-1:0]));
        assign index[l*COUNT+:COUNT] = {COUNT{1'b0}};
        specsc_cut #(.WIDTH(COUNT), .STAGES(GIVES_TIES * STAGES)) tie_cut (
            .clk(clk), .in(GIVES_TIES ? tie_d : {COUNT{1'b0}}), .out(tie));
      end
      specsc_cut #(.WIDTH(COUNT * LLR_BITS), .STAGES(STAGES)) cut (
          .clk(clk), .in({parity_d, magnitude_d}), .out({parity, magnitude}));
    end
  endgenerate

  assign {parities, weakest, tied} = {layer[LAYERS].parity, layer[LAYERS].magnitude, layer[LAYERS].tie};
  always @* begin : transpose
    integer g, b;
    for (g = 0; g < GROUPS; g = g + 1)
      for (b = 0; b < LAYERS; b = b + 1) indices[g*LAYERS+b] = layer[LAYERS].index[b*GROUPS+g];
  end
endmodule

`default_nettype wire
