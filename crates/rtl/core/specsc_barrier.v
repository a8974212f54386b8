// Holds a request back until the operations that were issued before it are complete. A check or a
// job must not read LLRs that are still in the pipeline.
//
//   issued      2 2 3 3
//   completed   1 1 2 2
//   request     - _ _ _
//   go          _ _ - _
`default_nettype none

module specsc_barrier (
    input  wire       clk,
    input  wire       request,
    input  wire       forgets,    // drops a request of an earlier cycle
    input  wire       cancels,    // drops any request at the end of this cycle
    input  wire [2:0] issued,     // the frame's operations so far, modulo 8
    input  wire [2:0] completed,
    output wire       go          // for one cycle, which can be that of the request
);
  reg is_waiting_q;
  reg [2:0] awaited_q;
  wire is_waiting = request || (is_waiting_q && !forgets);
  assign go = request ? completed == issued : is_waiting && completed == awaited_q;

  always @(posedge clk) begin
    is_waiting_q <= is_waiting && !go && !cancels;
    if (request) awaited_q <= issued;
  end
endmodule

`default_nettype wire
