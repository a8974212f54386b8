// A register for each path. After a leaf, every path inherits the value of the one that it split from.
`default_nettype none

module specsc_list_inherited #(
    parameter PATHS = 2,
    parameter WIDTH = 1   // bits of a path's value
) (
    input  wire                           clk,
    input  wire                           inherits,
    input  wire [PATHS*$clog2(PATHS)-1:0] origins,   // for each path, the one that it inherits from
    input  wire [        PATHS*WIDTH-1:0] values_d,  // what they become in any other cycle
    output reg  [        PATHS*WIDTH-1:0] values_q
);
  wire [PATHS*WIDTH-1:0] inherited;
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(WIDTH)) crossbar (
      .words(values_q), .sources(origins), .chosen(inherited));
  always @(posedge clk) values_q <= inherits ? inherited : values_d;
endmodule

`default_nettype wire
