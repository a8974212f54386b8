// Puts the two halves of a node of 2^level bits side by side. Above the node, `low` shows through.
module specsc_join #(
    parameter LEVELS = 4
) (
    input  wire [                3:0] level,
    input  wire [(1<<(LEVELS-1))-1:0] low,
    input  wire [(1<<(LEVELS-1))-1:0] high,
    output wire [    (1<<LEVELS)-1:0] word
);
  wire [(1<<LEVELS)-1:0] beneath = {{(1 << (LEVELS - 1)) {1'b0}}, low};

  assign word[0] = beneath[0];

  genvar k;
  generate
    for (k = 0; k < LEVELS; k = k + 1) begin : span
      assign word[(1<<k)+:(1<<k)] = level == k + 1 ? high[0+:(1<<k)] : beneath[(1<<k)+:(1<<k)];
    end
  endgenerate
endmodule
