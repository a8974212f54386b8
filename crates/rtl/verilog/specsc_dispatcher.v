// Gives each job the lowest-numbered free unit, the parity job first, and frees the unit when the
// job ends or is cancelled. With no unit free, the job is skipped.
module specsc_dispatcher #(
    parameter LEVELS          = 4,
    parameter UNITS           = 2,
    parameter DISPATCH_CYCLES = 0
) (
    input  wire               clk,
    input  wire               rst,
    input  wire [        3:0] level,             // of the node that starts
    input  wire               start_parity,
    input  wire               start_branch,
    output wire               branch_launched,
    input  wire [   LEVELS:0] parity_cancelled,  // by level
    input  wire [   LEVELS:0] branch_cancelled,
    // By unit.
    output wire [  UNITS-1:0] load,
    output wire [4*UNITS-1:0] job_levels,
    output wire [  UNITS-1:0] run_parity,
    output wire [  UNITS-1:0] run_branch,
    input  wire [  UNITS-1:0] parity_done,
    input  wire [  UNITS-1:0] branch_done,
    output wire [  UNITS-1:0] delivers,          // a candidate, in this cycle
    output wire [4*UNITS-1:0] delivered_levels,
    output wire [  UNITS-1:0] clear
);
  localparam WAIT_BITS = $clog2(DISPATCH_CYCLES + 2);

  reg  [UNITS-1:0] busy;
  wire [UNITS-1:0] for_parity = start_parity ? ~busy & (busy + 1'b1) : 0;
  wire [UNITS-1:0] spoken_for = busy | for_parity;
  wire [UNITS-1:0] for_branch = start_branch ? ~spoken_for & (spoken_for + 1'b1) : 0;

  assign load = for_parity | for_branch;
  assign branch_launched = |for_branch;

  always @(posedge clk) busy <= (busy | load) & ~clear;

  genvar u;
  generate
    for (u = 0; u < UNITS; u = u + 1) begin : unit
      reg was_parity;
      reg [3:0] held_level;
      reg [WAIT_BITS-1:0] held_wait;
      wire has_job = busy[u] || load[u];
      wire is_parity = busy[u] ? was_parity : for_parity[u];
      wire [3:0] job_level = busy[u] ? held_level : for_parity[u] ? level : level - 4'd1;
      wire [WAIT_BITS-1:0] wait_left = busy[u] ? held_wait : DISPATCH_CYCLES[WAIT_BITS-1:0];
      wire working = DISPATCH_CYCLES == 0 ? has_job : busy[u] && held_wait == 0;
      wire [LEVELS:0] cancelled = is_parity ? parity_cancelled : branch_cancelled;
      // The candidate of a single bit is a sign in the memory, so the unit has nothing to do.
      wire single_bit = has_job && !is_parity && job_level == 0;

      // With a cycle to dispatch, a unit sees only registers, and not the choice of a unit.
      assign job_levels[4*u+:4] = DISPATCH_CYCLES == 0 ? job_level : held_level;
      assign delivered_levels[4*u+:4] = single_bit ? 4'd0 : job_levels[4*u+:4];
      assign run_parity[u] = working && is_parity;
      assign run_branch[u] = working && !is_parity && !single_bit;
      assign delivers[u] = branch_done[u] || (single_bit && wait_left >> 1 == 0);
      assign clear[u] = rst || delivers[u] || parity_done[u] || (has_job && |(cancelled & (1 << job_level)));

      always @(posedge clk) begin
        {was_parity, held_level} <= {is_parity, job_level};
        held_wait <= wait_left == 0 ? 0 : wait_left - 1'b1;
      end
    end
  endgenerate
endmodule
