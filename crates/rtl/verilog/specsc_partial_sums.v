// The partial sums: the word in hand, and each level's left sibling, which starts at bit 2^level.
//
// When a node finishes, its word climbs through the fused combines from level `from` to the
// highest level that is `closed`, all in that cycle.
module specsc_partial_sums #(
    parameter LEVELS = 4,
    parameter FUSED  = 1
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire [     LEVELS-1:0] feeding,       // the level that the running f or g writes
    input  wire                   is_g,
    input  wire                   left_is_zero,
    input  wire [(1<<LEVELS)-1:0] given_word,
    input  wire [            3:0] from,
    input  wire [       LEVELS:0] closed,
    output wire [(1<<LEVELS)-1:0] next_word,
    output reg  [(1<<LEVELS)-1:0] word,
    output wire [(1<<LEVELS)-1:0] lefts,
    output wire [     LEVELS-1:0] in_right,      // the node at this level is a right child
    output reg  [     LEVELS-1:0] path           // `in_right`, a cycle later
);
  reg  [LEVELS-1:0] had_left;
  wire [LEVELS-1:0] has_left = is_g && !left_is_zero ? had_left | feeding : had_left & ~feeding;
  wire [LEVELS-1:0] climbs = FUSED ? closed[LEVELS:1] & ({LEVELS{1'b1}} << from) : 0;

  assign in_right = is_g ? path | feeding : path & ~feeding;
  assign lefts[0] = 1'b0;

  genvar l;
  generate
    for (l = 0; l < LEVELS; l = l + 1) begin : at
      localparam SIZE = 1 << l;
      reg  [  SIZE-1:0] left;
      wire [  SIZE-1:0] child;
      // A left child climbs only past an all-frozen right sibling.
      wire [  SIZE-1:0] upper = !climbs[l] ? given_word[SIZE+:SIZE] : in_right[l] ? child : 0;
      wire [2*SIZE-1:0] parent = {upper, climbs[l] && has_left[l] ? child ^ left : child};

      if (l == 0) begin : bottom
        assign child = given_word[0];
      end else begin : above
        assign child = at[l-1].parent;
      end

      always @(posedge clk) if (closed[l] && !in_right[l]) left <= child;
      assign lefts[SIZE+:SIZE] = left;
    end
  endgenerate

  assign next_word = at[LEVELS-1].parent;

  always @(posedge clk) begin
    word     <= next_word;
    path     <= rst ? 0 : in_right;
    had_left <= has_left;
  end
endmodule
