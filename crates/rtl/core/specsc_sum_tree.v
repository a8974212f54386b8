// An adder tree: the sum of the LLRs of each of four groups, by lane modulo 4.
`default_nettype none

module specsc_sum_tree #(
    parameter LANES = 8,
    parameter LLR_BITS = 6,
    parameter SUM_BITS = 8,     // at least LLR_BITS + log2(LANES / 4)
    parameter [127:0] CUTS = 0  // byte l: the registers behind layer l; layer 0 is the inputs
) (
    input  wire                      clk,
    input  wire [LANES*LLR_BITS-1:0] llrs,  // in sign and magnitude
    input  wire [         LANES-1:0] used,  // the other lanes count as 0
    output reg  [    4*SUM_BITS-1:0] sums   // in two's complement, after all the registers
);
  localparam LAYERS = $clog2(LANES / 4);

  // As gates, with no carry chain: a bit flips if the sign and any lower bit are set.
  function [LLR_BITS-1:0] twos_complement(input [LLR_BITS-1:0] llr);
    integer each_bit;
    begin
      twos_complement = llr;
      for (each_bit = 1; each_bit < LLR_BITS - 1; each_bit = each_bit + 1)
        twos_complement[each_bit] = llr[each_bit] ^ (llr[LLR_BITS-1] && |(llr & ~({LLR_BITS{1'b1}} << each_bit)));
    end
  endfunction

  genvar l;
  generate
    for (l = 0; l <= LAYERS; l = l + 1) begin : layer
      localparam COUNT = LANES >> l;
      localparam BITS = LLR_BITS + l;
      reg  [COUNT*BITS-1:0] values_d;
      wire [COUNT*BITS-1:0] values;
      if (l == 0) begin : inputs
        always @* begin : convert
          integer i;
          for (i = 0; i < COUNT; i = i + 1)
            values_d[i*BITS+:BITS] = used[i] ? twos_complement(llrs[i*BITS+:BITS]) : {BITS{1'b0}};
        end
      end else begin : adders
        always @* begin : add
          integer i;
          reg [BITS-2:0] x, y;
          for (i = 0; i < COUNT; i = i + 1) begin
            x = layer[l-1].values[(i/4*8+i%4)*(BITS-1)+:BITS-1];
            y = layer[l-1].values[(i/4*8+i%4+4)*(BITS-1)+:BITS-1];
            values_d[i*BITS+:BITS] = {x[BITS-2], x} + {y[BITS-2], y};
          end
        end
      end
      specsc_cut #(.WIDTH(COUNT * BITS), .STAGES({24'd0, CUTS[8*l+:8]})) cut (
          .clk(clk), .in(values_d), .out(values));
    end
  endgenerate

  always @* begin : extend
    integer g;
    for (g = 0; g < 4; g = g + 1) begin
      sums[g*SUM_BITS+:SUM_BITS] = {SUM_BITS{layer[LAYERS].values[(g+1)*(LLR_BITS+LAYERS)-1]}};
      sums[g*SUM_BITS+:LLR_BITS+LAYERS] = layer[LAYERS].values[g*(LLR_BITS+LAYERS)+:LLR_BITS+LAYERS];
    end
  end
endmodule

`default_nettype wire
