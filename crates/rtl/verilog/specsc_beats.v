// The beat counter of one operation. A beat covers LANES positions from `index` in each half of a
// node of 2^level values.
//
// With more than LANES `groups`, the beats go down one column of positions that are equal modulo
// the number of groups before they start on the next.
module specsc_beats #(
    parameter LEVELS = 4,  // of the largest node
    parameter LANES  = 2
) (
    input  wire        clk,
    input  wire        clear,
    input  wire        run,
    input  wire [ 3:0] level,
    input  wire [ 3:0] groups,  // log2
    output wire        issue,
    output wire [15:0] index,
    output wire        last
);
  localparam [15:0] STEP = 16'd1 << $clog2(LANES);
  localparam [15:0] COUNTED = (~(16'hffff << LEVELS) >> 1) & ~(STEP - 16'd1);

  reg         issued_all;
  reg  [15:0] count;
  wire [15:0] in_half = (~(16'hffff << level) >> 1) & COUNTED;
  wire [15:0] rows = in_half & (16'hffff << groups);
  wire [15:0] next_row = ((index | ~rows) + 16'd1) & rows;
  wire [15:0] column = index & ~rows;

  assign index = count & COUNTED;
  assign issue = run && !issued_all;
  assign last  = issue && index == in_half;

  always @(posedge clk)
    if (clear) begin
      issued_all <= 1'b0;
      count      <= 16'd0;
    end else if (issue) begin
      issued_all <= last;
      count      <= (index & rows) == rows ? column + STEP : column | next_row;
    end
endmodule
