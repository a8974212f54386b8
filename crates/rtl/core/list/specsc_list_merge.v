// Merges two sorted runs, and keeps the least entries. On a tie the first run's goes first.
`default_nettype none

module specsc_list_merge #(
    parameter COUNT    = 1,  // entries in each run
    parameter KEPT     = 1,  // at most 2 * COUNT
    parameter WIDTH    = 1,  // bits of an entry
    parameter KEY_BITS = 1   // its top bits, which are compared
) (
    input  wire [COUNT*WIDTH-1:0] a,
    input  wire [COUNT*WIDTH-1:0] b,
    output reg  [ KEPT*WIDTH-1:0] merged
);
  // All comparisons are made side by side. Entry i of one run goes to place i + j if just j entries
  // of the other run go before it.
  always @* begin : merge
    integer i, j;
    reg [(COUNT+2)*(COUNT+2)-1:0] b_is_first;  // by i + 1 and j + 1, with a border for the runs' ends
    b_is_first = 0;
    for (i = 0; i <= COUNT; i = i + 1) {b_is_first[(i+1)*(COUNT+2)], b_is_first[(COUNT+1)*(COUNT+2)+i]} = 2'b11;
    for (i = 0; i < COUNT; i = i + 1)
      for (j = 0; j < COUNT && i + j < KEPT; j = j + 1)
        b_is_first[(i+1)*(COUNT+2)+j+1] = b[(j+1)*WIDTH-1-:KEY_BITS] < a[(i+1)*WIDTH-1-:KEY_BITS];
    merged = 0;
    for (i = 0; i < COUNT; i = i + 1)
      for (j = 0; j <= COUNT && i + j < KEPT; j = j + 1)
        merged[(i+j)*WIDTH+:WIDTH] = merged[(i+j)*WIDTH+:WIDTH]
            | a[i*WIDTH+:WIDTH] & {WIDTH{b_is_first[(i+1)*(COUNT+2)+j] && !b_is_first[(i+1)*(COUNT+2)+j+1]}}
            | b[i*WIDTH+:WIDTH] & {WIDTH{!b_is_first[j*(COUNT+2)+i+1] && b_is_first[(j+1)*(COUNT+2)+i+1]}};
  end
endmodule

`default_nettype wire
