// Lets each path read the word of any path.
`default_nettype none

module specsc_list_crossbar #(
    parameter PATHS   = 2,  // words to choose from, a power of two
    parameter READERS = 2,
    parameter WIDTH   = 1   // bits of a word
) (
    input  wire [          PATHS*WIDTH-1:0] words,
    input  wire [READERS*$clog2(PATHS)-1:0] sources,  // for each reader, the path whose word it takes
    output reg  [        READERS*WIDTH-1:0] chosen
);
  localparam PATH_BITS = $clog2(PATHS);

  always @* begin : choose
    integer reader, b;
    reg [PATHS*WIDTH-1:0] rest;
    for (reader = 0; reader < READERS; reader = reader + 1) begin
      rest = words;
      for (b = PATH_BITS - 1; b >= 0; b = b - 1)
        rest = sources[reader*PATH_BITS+b] ? rest >> (WIDTH << b) : rest;
      chosen[reader*WIDTH+:WIDTH] = rest[WIDTH-1:0];
    end
  end
endmodule

`default_nettype wire
