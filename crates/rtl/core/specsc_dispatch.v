// Starts and stops one speculative unit.
//
//   is_chosen   - _ _ _ _ _     with DISPATCH_CYCLES = 1, when no operation is under way
//   start       - _ _ _ _ _     the cycle of dispatch reads the job's first instruction
//   is_free     - _ _ _ - -
//   finishes    _ _ _ - _ _
//   done_q      _ _ _ _ - _
`default_nettype none

module specsc_dispatch #(
    parameter DISPATCH_CYCLES = 1
) (
    input wire clk,
    input wire rst,

    input  wire        is_chosen,  // the unit gets a job,
    input  wire [ 3:0] child,      // for the right child of this level
    input  wire [ 2:0] issued,     // see specsc_barrier
    input  wire [ 2:0] completed,
    input  wire [15:0] dropped,    // bit l: the parent of the child of level l is finished
    input  wire [15:0] given_up,   // bit l: the main unit no longer wants that child's candidate
    output wire        is_free,

    // See specsc_job.
    output wire       start,
    output wire       stop,
    output wire [3:0] level,     // of its job, from the cycle in which it is chosen,
    output reg  [3:0] level_q,   // and from the next
    input  wire       finishes,
    output reg        done_q     // its word is the candidate
);
  reg is_busy_q;
  assign level = is_chosen ? child : level_q;
  wire is_given_up = is_busy_q && given_up[level_q];
  wire is_cancelled = rst || ((is_busy_q || is_chosen) && dropped[level]);
  assign stop = is_cancelled || is_given_up;
  assign is_free = !is_busy_q || is_given_up;

  wire has_llrs;
  wire [DISPATCH_CYCLES-1:0] token;
  wire unused_stages = &token;
  specsc_barrier barrier (
      .clk(clk), .request(is_chosen), .forgets(is_given_up), .cancels(is_cancelled), .issued(issued),
      .completed(completed), .go(has_llrs));
  specsc_token #(.STAGES(DISPATCH_CYCLES - 1)) token_line (
      .clk(clk), .enters(has_llrs), .forgets(stop), .flushes(is_cancelled), .at(token));
  assign start = token[DISPATCH_CYCLES-1] && !is_cancelled;

  always @(posedge clk) begin
    is_busy_q <= !is_cancelled && (is_chosen || (is_busy_q && !stop && !finishes));
    done_q <= finishes && !stop;
    level_q <= level;
  end
endmodule

`default_nettype wire
