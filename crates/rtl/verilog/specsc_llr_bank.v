// The LLRs of one tree level, written a word of LANES at a time, from word 0 up.
module specsc_llr_bank #(
    parameter LEVEL  = 3,
    parameter LANES  = 2,
    parameter MAG    = 5,
    parameter STORED = 5   // magnitude bits that can be set
) (
    input  wire                      clk,
    input  wire                      write,
    input  wire [              15:0] index,
    input  wire [ LANES*(MAG+1)-1:0] llrs,
    output reg  [    (1<<LEVEL)-1:0] signs,
    output reg  [  (MAG<<LEVEL)-1:0] magnitudes,
    output reg                       has_zero
);
  localparam SIZE = 1 << LEVEL;
  localparam WORD = LANES < SIZE ? LANES : SIZE;
  localparam [MAG-1:0] KEPT = {MAG{1'b1}} >> (MAG - STORED);

  wire [15:0] position = index & ~(16'hffff << LEVEL) & (16'hffff << $clog2(WORD));
  wire unused = &llrs;
  reg [WORD-1:0] zeros;

  integer lane;
  always @* for (lane = 0; lane < WORD; lane = lane + 1) zeros[lane] = llrs[lane*MAG+:MAG] == 0;

  integer i;
  always @(posedge clk)
    if (write) begin
      has_zero <= |zeros || (has_zero && position != 0);
      for (i = 0; i < SIZE; i = i + WORD)
        if (position == i[15:0]) begin
          signs[i+:WORD] <= llrs[LANES*MAG+:WORD];
          magnitudes[i*MAG+:WORD*MAG] <= llrs[0+:WORD*MAG] & {WORD{KEPT}};
        end
    end
endmodule
