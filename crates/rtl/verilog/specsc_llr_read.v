// A read port of an LLR memory: one beat from each half of a node, as {signs, magnitudes}.
module specsc_llr_read #(
    parameter SIZE    = 16,
    parameter MAG     = 5,
    parameter LANES   = 2,
    parameter BRANCH  = 0,  // the node's LLRs are the second half of the level above
    parameter LOWEST  = 1,  // level
    parameter HIGHEST = 3
) (
    input  wire [         SIZE-1:0] signs,
    input  wire [     SIZE*MAG-1:0] magnitudes,
    input  wire [              3:0] level,
    input  wire [             15:0] index,
    output wire [LANES*(MAG+1)-1:0] a,
    output wire [LANES*(MAG+1)-1:0] b
);
  genvar h;
  generate
    for (h = 0; h < 2; h = h + 1) begin : half
      localparam PLACE = (BRANCH ? 6 : 2) + h;
      wire [LANES-1:0] sign;
      wire [LANES*MAG-1:0] magnitude;

      specsc_read_port #(
          .SIZE(SIZE), .BITS(1), .LANES(LANES), .PLACE(PLACE), .LOWEST(LOWEST - 1), .HIGHEST(HIGHEST - 1)
      ) sign_port (.memory(signs), .span(level - 4'd1), .index(index), .values(sign));
      specsc_read_port #(
          .SIZE(SIZE), .BITS(MAG), .LANES(LANES), .PLACE(PLACE), .LOWEST(LOWEST - 1), .HIGHEST(HIGHEST - 1)
      ) magnitude_port (.memory(magnitudes), .span(level - 4'd1), .index(index), .values(magnitude));
    end
  endgenerate

  assign a = {half[0].sign, half[0].magnitude};
  assign b = {half[1].sign, half[1].magnitude};
endmodule
