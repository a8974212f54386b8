// Adds up the magnitudes of a leaf's positive LLRs, and those of its negative ones. They are what a
// path pays for a word of ones, and for a word of zeros.
`default_nettype none

module specsc_list_masses #(
    parameter LEAF_LANES = 8,
    parameter LLR_BITS = 6,
    parameter MASS_BITS = 8,  // at least LLR_BITS - 1 + log2 LEAF_LANES
    parameter TOTAL_STAGES = 0,  // 1: the results come from the register, a cycle later
    parameter [127:0] CUTS = 0  // byte l: the registers behind layer l; layer 0 is the inputs
) (
    input wire                           clk,
    input wire [LEAF_LANES*LLR_BITS-1:0] llrs,  // in sign and magnitude
    input wire [         LEAF_LANES-1:0] used,  // the other lanes count as 0

    // The beat that leaves the tree.
    input wire is_valid,
    input wire is_first,

    // These stay until the next leaf.
    output wire [MASS_BITS-1:0] positive,
    output wire [MASS_BITS-1:0] negative
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam LAYERS = $clog2(LEAF_LANES);

  // ---- Two trees. In each layer the positive one comes first
  genvar l;
  generate
    for (l = 0; l <= LAYERS; l = l + 1) begin : layer
      localparam COUNT = 2 * LEAF_LANES >> l;
      localparam BITS = M + l;
      reg  [COUNT*BITS-1:0] sums_d;
      wire [COUNT*BITS-1:0] sums;
      if (l == 0) begin : inputs
        always @* begin : part
          integer i;
          for (i = 0; i < LEAF_LANES; i = i + 1) begin
            sums_d[i*M+:M] = used[i] && !llrs[i*LLR_BITS+M] ? llrs[i*LLR_BITS+:M] : {M{1'b0}};
            sums_d[(LEAF_LANES+i)*M+:M] = used[i] && llrs[i*LLR_BITS+M] ? llrs[i*LLR_BITS+:M] : {M{1'b0}};
          end
        end
      end else begin : adders
        always @* begin : add
          integer i;
          for (i = 0; i < COUNT; i = i + 1)
            sums_d[i*BITS+:BITS] =
                {1'b0, layer[l-1].sums[2*i*(BITS-1)+:BITS-1]} + {1'b0, layer[l-1].sums[(2*i+1)*(BITS-1)+:BITS-1]};
        end
      end
      specsc_cut #(.WIDTH(COUNT * BITS), .STAGES({24'd0, CUTS[8*l+:8]})) cut (.clk(clk), .in(sums_d), .out(sums));
    end
  endgenerate

  // ---- The totals
  reg [2*MASS_BITS-1:0] totals_d, totals_q;
  always @* begin : accumulate
    integer side;
    reg [MASS_BITS-1:0] of_beat, earlier;
    totals_d = totals_q;
    for (side = 0; side < 2; side = side + 1) begin
      of_beat = 0;
      of_beat[M+LAYERS-1:0] = layer[LAYERS].sums[side*(M+LAYERS)+:M+LAYERS];
      earlier = is_first ? {MASS_BITS{1'b0}} : totals_q[side*MASS_BITS+:MASS_BITS];
      if (is_valid) totals_d[side*MASS_BITS+:MASS_BITS] = earlier + of_beat;
    end
  end
  always @(posedge clk) totals_q <= totals_d;
  assign {negative, positive} = TOTAL_STAGES ? totals_q : totals_d;
endmodule

`default_nettype wire
