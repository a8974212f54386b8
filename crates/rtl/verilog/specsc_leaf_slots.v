// Lays one beat of a leaf out in SLOTS slots for each half, so that a value's slot modulo 4 is its
// position modulo 4. Slots without a value hold 0.
module specsc_leaf_slots #(
    parameter PES   = 2,
    parameter MAG   = 5,
    parameter SLOTS = 4   // at least 4
) (
    input  wire [            3:0] level,
    input  wire [            1:0] index,
    input  wire [PES*(MAG+1)-1:0] a,
    input  wire [PES*(MAG+1)-1:0] b,
    output reg  [    2*SLOTS-1:0] present,
    output reg  [    2*SLOTS-1:0] signs,
    output reg  [2*SLOTS*MAG-1:0] magnitudes
);
  localparam LANES = PES < SLOTS ? PES : SLOTS;

  wire [15:0] half = 16'd1 << level >> 1;
  // A beat of one or two values a half fills only part of the first four slots.
  wire single = PES == 1 || half[0];
  wire pair = PES == 2 || half[1];
  wire [1:0] spanned = single ? 2'b00 : pair ? 2'b01 : 2'b11;

  reg [PES*(MAG+1)-1:0] llrs;
  reg [1:0] first;
  integer h, s;
  always @* begin
    signs = 0;
    magnitudes = 0;
    for (h = 0; h < 2; h = h + 1) begin
      llrs  = h == 0 ? a : b;
      first = h == 0 ? index : index | half[1:0];
      signs[h*SLOTS+:LANES] = llrs[PES*MAG+:LANES];
      magnitudes[h*SLOTS*MAG+:LANES*MAG] = llrs[0+:LANES*MAG];
      for (s = 4; s < SLOTS; s = s + 1) present[h*SLOTS+s] = s[15:0] < half;
      for (s = 0; s < 4; s = s + 1) begin
        present[h*SLOTS+s] = (s[1:0] & ~spanned) == first;
        {signs[h*SLOTS+s], magnitudes[(h*SLOTS+s)*MAG+:MAG]} =
            !present[h*SLOTS+s] ? 0
            : single ? {llrs[PES*MAG], llrs[0+:MAG]}
            : pair ? {llrs[PES*MAG+s%2%PES], llrs[s%2%PES*MAG+:MAG]}
            : {llrs[PES*MAG+s%PES], llrs[s%PES*MAG+:MAG]};
      end
    end
  end
endmodule
