// Marks the least of four keys, and the lesser of keys 0 and 2 and of keys 1 and 3. The lowest
// index wins a tie.
module specsc_weakest #(
    parameter WIDTH = 4
) (
    input  wire [4*WIDTH-1:0] keys,
    output reg  [        3:0] of_all,
    output reg  [        3:0] of_pair
);
  reg later_wins;
  integer i, j;
  always @* begin
    of_all  = 4'b1111;
    of_pair = 4'b1111;
    for (i = 0; i < 3; i = i + 1)
      for (j = i + 1; j < 4; j = j + 1) begin
        later_wins = keys[j*WIDTH+:WIDTH] < keys[i*WIDTH+:WIDTH];
        of_all[i]  = of_all[i] && !later_wins;
        of_all[j]  = of_all[j] && later_wins;
        if (j == i + 2) {of_pair[j], of_pair[i]} = {later_wins, !later_wins};
      end
  end
endmodule
