// The least of some keys, and its place. On a tie the earlier place wins.
`default_nettype none

module specsc_list_least #(
    parameter PATHS    = 2,
    parameter KEY_BITS = 1
) (
    input  wire [         PATHS-1:0] is_active,  // the first few places; the others do not count
    input  wire [PATHS*KEY_BITS-1:0] keys,
    output reg  [      KEY_BITS-1:0] least,
    output reg  [ $clog2(PATHS)-1:0] place
);
  localparam PATH_BITS = $clog2(PATHS);

  always @* begin : compare
    integer i, j;
    reg later_wins;
    reg [PATHS-1:0] is_least;
    is_least = {PATHS{1'b1}};
    for (j = 1; j < PATHS; j = j + 1)
      for (i = 0; i < j; i = i + 1) begin
        later_wins = is_active[j] && keys[j*KEY_BITS+:KEY_BITS] < keys[i*KEY_BITS+:KEY_BITS];
        {is_least[j], is_least[i]} = {is_least[j] && later_wins, is_least[i] && !later_wins};
      end
    {least, place} = 0;
    for (j = 0; j < PATHS; j = j + 1)
      {least, place} = {least, place} | {keys[j*KEY_BITS+:KEY_BITS], j[PATH_BITS-1:0]} & {KEY_BITS + PATH_BITS{is_least[j]}};
  end
endmodule

`default_nettype wire
