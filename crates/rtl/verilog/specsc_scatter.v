// A decoder for each lane: sets the lane's bit in one of 2^BITS rows, if the lane is marked.
module specsc_scatter #(
    parameter LANES = 4,
    parameter BITS  = 1
) (
    input  wire [         LANES-1:0] marked,
    input  wire [(BITS+1)*LANES-1:0] rows,    // bit b of every lane's row, from b * LANES
    output wire [ (LANES<<BITS)-1:0] bits
);
  wire unused = &rows[BITS*LANES+:LANES];  // only there so that BITS can be 0

  genvar b;
  generate
    for (b = 0; b <= BITS; b = b + 1) begin : stage
      wire [(LANES<<b)-1:0] decoded;
      if (b == 0) begin : one_row
        assign decoded = marked;
      end else begin : doubled
        wire [(LANES<<(b-1))-1:0] upper = {(1 << (b - 1)) {rows[(b-1)*LANES+:LANES]}};
        assign decoded = {stage[b-1].decoded & upper, stage[b-1].decoded & ~upper};
      end
    end
  endgenerate

  assign bits = stage[BITS].decoded;
endmodule
