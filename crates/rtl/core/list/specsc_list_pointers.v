// For each level of the tree and each path: the lane whose memory has that path's values.
//
// Values are never copied. All lanes write a level at once, each to its own memory, and a path that
// splits hands its pointers on.
`default_nettype none

module specsc_list_pointers #(
    parameter PATHS  = 2,
    parameter LEVELS = 1
) (
    input wire                           clk,
    input wire                           inherits,  // see specsc_list_inherited
    input wire [PATHS*$clog2(PATHS)-1:0] origins,
    input wire [             LEVELS-1:0] written,   // the level that the lanes write, if any

    output reg [LEVELS*PATHS*$clog2(PATHS)-1:0] pointers  // a word of all paths for each level
);
  localparam PATH_BITS = $clog2(PATHS);

  reg  [PATHS*LEVELS*PATH_BITS-1:0] by_path_d;
  wire [PATHS*LEVELS*PATH_BITS-1:0] by_path_q;
  specsc_list_inherited #(.PATHS(PATHS), .WIDTH(LEVELS * PATH_BITS)) registers (
      .clk(clk), .inherits(inherits), .origins(origins), .values_d(by_path_d), .values_q(by_path_q));

  always @* begin : update
    integer path, level;
    reg [PATH_BITS-1:0] pointer;
    for (path = 0; path < PATHS; path = path + 1)
      for (level = 0; level < LEVELS; level = level + 1) begin
        pointer = by_path_q[(path*LEVELS+level)*PATH_BITS+:PATH_BITS];
        pointers[(level*PATHS+path)*PATH_BITS+:PATH_BITS] = pointer;
        by_path_d[(path*LEVELS+level)*PATH_BITS+:PATH_BITS] = written[level] ? path[PATH_BITS-1:0] : pointer;
      end
  end
endmodule

`default_nettype wire
