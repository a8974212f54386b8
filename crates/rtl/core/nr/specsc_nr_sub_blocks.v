// Moves an index from one of a codeword's 32 sub-blocks to another (TS 38.212, 5.4.1.1).
`default_nettype none

module specsc_nr_sub_blocks #(
    parameter [255:0] BLOCKS = 0  // byte b: where block b goes
) (
    input  wire [3:0] level,  // log2 N, from 5 to 10
    input  wire [9:0] in,     // modulo N
    output reg  [9:0] out
);
  always @* begin : move
    integer l, b;
    reg [4:0] block, moved;
    {block, moved, out} = 0;
    for (l = 5; l <= 10; l = l + 1) if (level == l[3:0]) block = in[l-5+:5];
    for (b = 0; b < 32; b = b + 1) if (block == b[4:0]) moved = BLOCKS[8*b+:5];
    for (l = 5; l <= 10; l = l + 1) if (level == l[3:0]) out = {5'd0, moved} << (l - 5) | in & ~(10'h3ff << (l - 5));
  end
endmodule

`default_nettype wire
