// Writes one beat's bits into both halves of a node's word.
module specsc_place #(
    parameter LEVELS = 4,
    parameter LANES  = 2
) (
    input  wire                   write,
    input  wire [            3:0] level,
    input  wire [           15:0] index,
    input  wire [      LANES-1:0] low,
    input  wire [      LANES-1:0] high,
    input  wire [(1<<LEVELS)-1:0] old_word,
    output wire [(1<<LEVELS)-1:0] new_word
);
  localparam HALF = 1 << (LEVELS - 1);

  reg  [  HALF-1:0] in_half;
  wire [2*HALF-1:0] written, bits;

  integer i;
  always @*
    for (i = 0; i < HALF; i = i + LANES) in_half[i+:LANES] = {LANES{write && index == i[15:0]}};

  specsc_join #(.LEVELS(LEVELS)) enables (.level(level), .low(in_half), .high(in_half), .word(written));
  specsc_join #(.LEVELS(LEVELS)) data (
      .level(level), .low({(HALF / LANES) {low}}), .high({(HALF / LANES) {high}}), .word(bits));

  assign new_word = (bits & written) | (old_word & ~written);
endmodule
