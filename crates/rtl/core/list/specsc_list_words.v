// Each path's word of the last leaf, LANES bits at a time: the signs of the lane that it came from,
// with its own flips. A small leaf's word repeats.
`default_nettype none

module specsc_list_words #(
    parameter PATHS      = 2,
    parameter LANES      = 4,  // bits in a word
    parameter FLIPS      = 1,  // the weakest bits that can be flipped
    parameter PLACE_BITS = 3,  // of a position in a leaf
    parameter BEAT_BITS  = 1
) (
    input wire [          3:0] leaf_level,
    input wire                 takes_signs,  // if not, its bits are all equal
    input wire                 takes_flips,  // if not, `flips` are not this leaf's
    input wire [BEAT_BITS-1:0] index,        // of the word, in any node above the leaf

    // For each lane.
    input wire [           PATHS*LANES-1:0] signs,
    input wire [PATHS*FLIPS*PLACE_BITS-1:0] places,

    // For each path; see specsc_list_paths.
    input  wire [PATHS*$clog2(PATHS)-1:0] origins,
    input  wire [        PATHS*FLIPS-1:0] flips,
    output reg  [        PATHS*LANES-1:0] words
);
  localparam LANE_LEVEL = $clog2(LANES);
  localparam PLACES = FLIPS * PLACE_BITS;

  wire [PATHS*LANES-1:0] own_signs;
  wire [PATHS*PLACES-1:0] own_places;
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(LANES)) sign_crossbar (
      .words(signs), .sources(origins), .chosen(own_signs));
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(PLACES)) place_crossbar (
      .words(places), .sources(origins), .chosen(own_places));

  wire [31:0] within_leaf = ~({32{1'b1}} << leaf_level);
  wire [31:0] first_position = {{32 - BEAT_BITS - LANE_LEVEL{1'b0}}, index, {LANE_LEVEL{1'b0}}};

  // The lanes whose number has bit b set.
  function [LANES-1:0] lanes_with(input integer b);
    integer i;
    for (i = 0; i < LANES; i = i + 1) lanes_with[i] = (i >> b) % 2 == 1;
  endfunction
  wire [LANE_LEVEL*LANES-1:0] lane_bits;
  genvar lane_bit;
  generate
    for (lane_bit = 0; lane_bit < LANE_LEVEL; lane_bit = lane_bit + 1) begin : pattern
      assign lane_bits[lane_bit*LANES+:LANES] = lanes_with(lane_bit);
    end
  endgenerate

  always @* begin : flip
    integer path, rank, b;
    reg [31:0] place;
    reg [LANES-1:0] word, flipped;
    for (path = 0; path < PATHS; path = path + 1) begin
      word = own_signs[path*LANES+:LANES];
      for (rank = 0; rank < FLIPS; rank = rank + 1) begin
        place = {{32 - PLACE_BITS{1'b0}}, own_places[path*PLACES+rank*PLACE_BITS+:PLACE_BITS]};
        flipped = {LANES{takes_flips && flips[path*FLIPS+rank] && ((place ^ first_position) & within_leaf) >> LANE_LEVEL == 0}};
        for (b = 0; b < LANE_LEVEL; b = b + 1)
          flipped = flipped & ~((lane_bits[b*LANES+:LANES] ^ {LANES{place[b]}}) & {LANES{within_leaf[b]}});
        word = word ^ flipped;
      end
      words[path*LANES+:LANES] = takes_signs ? word : {LANES{takes_flips && flips[path*FLIPS]}};
    end
  end
endmodule

`default_nettype wire
