// Keeps whether each frame failed its check, from when it is stored until its last beat has left.
`default_nettype none

module specsc_list_verdicts (
    input  wire clk,
    input  wire rst,
    input  wire enters,  // a frame has been stored
    input  wire passes,
    input  wire leaves,  // the oldest frame has left
    output wire failed   // of that frame
);
  // More places than frames fit in the output's buffers and pipeline.
  reg [7:0] failed_q;
  reg [2:0] newest_q, oldest_q;
  always @(posedge clk) begin
    if (enters) failed_q[newest_q] <= !passes;
    if (enters) newest_q <= newest_q + 3'd1;
    if (leaves) oldest_q <= oldest_q + 3'd1;
    if (rst) {newest_q, oldest_q} <= 0;
  end
  assign failed = failed_q[oldest_q];
endmodule

`default_nettype wire
