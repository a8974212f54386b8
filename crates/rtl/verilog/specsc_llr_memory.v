// A unit's LLRs: a bank for each level below its root. Level l starts at position 2^l.
module specsc_llr_memory #(
    parameter LEVELS = 4,
    parameter LANES  = 2,
    parameter MAG    = 5
) (
    input  wire                     clk,
    input  wire                     write,
    input  wire [              3:0] level,
    input  wire [             15:0] index,
    input  wire [LANES*(MAG+1)-1:0] llrs,
    output wire [  (1<<LEVELS)-1:0] signs,
    output wire [(MAG<<LEVELS)-1:0] magnitudes,
    output wire [       LEVELS-1:0] has_zero
);
  assign signs[0] = 1'b0;
  assign magnitudes[0+:MAG] = 0;

  genvar l;
  generate
    for (l = 0; l < LEVELS; l = l + 1) begin : at
      specsc_llr_bank #(.LEVEL(l), .LANES(LANES), .MAG(MAG), .STORED(MAG)) bank (
          .clk(clk), .write(write && level == l), .index(index), .llrs(llrs),
          .signs(signs[(1<<l)+:(1<<l)]), .magnitudes(magnitudes[(MAG<<l)+:(MAG<<l)]),
          .has_zero(has_zero[l]));
    end
  endgenerate
endmodule
