// Lets frames into a pipeline that never stalls, and follows them to the output port.
//
// A frame is taken only if the output queue will have room for it. So back-pressure reaches no
// register of the pipeline.
//
//   cycle       0    1    2    3    4    5      with STAGES = 2
//   in_valid    A
//   moves[s]    0    1    2                     s, for that frame
//   out_valid                       A    A
//   out_ready                            1
`default_nettype none

module specsc_unrolled_control #(
    parameter STAGES       = 1,
    parameter INTERVAL     = 1,  // the least cycles between two frames
    parameter QUEUE_FRAMES = 2   // that the output queue holds
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            in_valid,
    output reg             in_ready_q,
    output wire [STAGES:0] moves,        // bit s: a frame is in stage s next; the top bit, in the queue
    output reg             out_valid_q,
    input  wire            out_ready
);
  localparam COUNT_BITS = $clog2(QUEUE_FRAMES + 1);
  localparam REST_BITS = $clog2(INTERVAL < 2 ? 2 : INTERVAL);
  localparam [31:0] FULL = QUEUE_FRAMES;
  localparam [31:0] REST = INTERVAL - 1;

  wire enters = in_valid && in_ready_q;
  wire leaves = out_valid_q && out_ready;

  // ---- A valid bit for each stage
  reg [STAGES-1:0] valid_q;
  assign moves = {valid_q, enters};
  always @(posedge clk) valid_q <= rst ? {STAGES{1'b0}} : moves[STAGES-1:0];

  // ---- The frames between the two ports, and those of them that are in the queue
  function [COUNT_BITS-1:0] counted(input [COUNT_BITS-1:0] count, input up, input down);
    counted = up == down ? count : up ? count + 1'b1 : count - 1'b1;
  endfunction

  reg [COUNT_BITS-1:0] inside_q, queued_q;
  reg [REST_BITS-1:0] rest_q;  // the cycles until the interval is over
  wire is_full = inside_q == FULL[COUNT_BITS-1:0] || (enters && inside_q == FULL[COUNT_BITS-1:0] - 1'b1);
  wire [REST_BITS-1:0] rest = enters ? REST[REST_BITS-1:0] : rest_q == 0 ? rest_q : rest_q - 1'b1;
  always @(posedge clk)
    if (rst) begin
      {inside_q, queued_q, rest_q, out_valid_q} <= 0;
      in_ready_q <= 1'b1;
    end else begin
      inside_q <= counted(inside_q, enters, leaves);
      queued_q <= counted(queued_q, moves[STAGES], leaves);
      rest_q <= rest;
      in_ready_q <= rest == 0 && (leaves || !is_full);
      out_valid_q <= leaves ? |(queued_q >> 1) : |queued_q;
    end

  specsc_assert #(.MESSAGE("the output queue overflows")) has_room (
      .clk(clk), .rst(rst), .holds(!moves[STAGES] || queued_q != FULL[COUNT_BITS-1:0]));
endmodule

`default_nettype wire
