// Steps through a program for one frame, and issues each instruction's beats.
//
// It knows no latency. One beat of each instruction is marked as awaited, and the next instruction
// is ready when the datapath reports that this beat has come far enough.
//
//   request     - - _ _ _ _ -     an instruction of three beats, which waits a cycle for its grant
//   opening     - _ _ _ _ _ -
//   grant       _ - _ _ _ _ -
//   issuing_q   _ _ - - _ _ _
//   advance     _ _ _ - _ _ _
//   wake        _ _ _ _ _ - _
`default_nettype none

module specsc_sequencer #(
    parameter ADDRESS_BITS = 1,  // of the program
    parameter BEAT_BITS    = 1,
    parameter FLUSH_CYCLES = 0   // the stall after `jump_later`
) (
    input wire clk,
    input wire rst,

    input  wire                    start,      // run from `entry`, in the next cycle
    input  wire [ADDRESS_BITS-1:0] entry,
    input  wire                    stop,
    output reg                     running_q,

    // The program, which answers a fetch in the next cycle, and the fields of its instruction.
    output wire                    fetch,
    output wire [ADDRESS_BITS-1:0] address,
    output reg  [ADDRESS_BITS-1:0] next_q,         // the address after the instruction's
    input  wire [             3:0] log_beats,
    input  wire                    is_single,      // it has one beat
    input  wire                    awaits_first,   // the next one waits for its first beat,
    input  wire                    awaits_middle,  // or the first of its second half, or else its last
    input  wire                    may_bypass,     // the next one starts its read before this one ends
    input  wire                    stores,         // it is a frame's last, and hands the word over
    input  wire                    is_final,       // it is a job's last, which nothing overlaps

    // Asking for the datapath.
    input  wire blocked,    // the frame waits for a verdict
    output wire request,    // for an instruction's first beat
    output wire opening,    // the first cycle of a request
    input  wire grant,
    output reg  issuing_q,  // a later beat, which needs no grant
    output wire advance,    // the last beat is issued
    input  wire wake,       // the awaited beat has come far enough

    // The beat that is issued, or would be.
    output reg  [BEAT_BITS-1:0] beat_q,
    output wire                 is_last,
    output wire                 in_second_half,
    output wire                 is_awaited,
    output wire                 is_bypassed,

    // An accepted word finishes a node, and the program goes on behind it.
    input wire                    jump_now,      // in the next cycle
    input wire [ADDRESS_BITS-1:0] now_target,
    input wire                    jump_later,    // after the flush, in which the program is read
    input wire [ADDRESS_BITS-1:0] later_target
);
  // `is_fresh_q`: the instruction has not been requested yet.
  reg ready_q, is_fresh_q, opening_q, waiting_q, is_last_q;
  wire reloads, is_flushing;

  // ---- Beats
  wire [BEAT_BITS-1:0] final_beat = ~({BEAT_BITS{1'b1}} << log_beats);
  wire [BEAT_BITS-1:0] middle_beat = final_beat ^ (final_beat >> 1);
  wire [BEAT_BITS-1:0] next_beat = beat_q + 1'b1;
  wire issue = issuing_q || grant;
  assign is_last = issuing_q ? is_last_q : is_single;
  assign in_second_half = (beat_q & middle_beat) != 0;
  assign is_bypassed = may_bypass && !is_final;
  assign is_awaited = !is_final && awaits_first ? !issuing_q
      : !is_final && awaits_middle ? beat_q == middle_beat : is_last;
  assign advance = issue && is_last;

  // ---- The program
  assign fetch = advance || reloads || jump_now || start || !running_q;
  assign address = start || !running_q ? entry : jump_now ? now_target : next_q;
  always @(posedge clk)
    if (jump_later) next_q <= later_target;
    else if (fetch) next_q <= address + 1'b1;

  generate
    if (FLUSH_CYCLES > 0) begin : flush
      localparam BITS = $clog2(FLUSH_CYCLES + 1);
      reg [BITS-1:0] cycles_left_q;
      reg reloads_q;
      assign reloads = reloads_q;
      assign is_flushing = !jump_now && !start && (jump_later || cycles_left_q >> 1 != 0);
      always @(posedge clk) begin
        reloads_q <= jump_later && !rst;
        cycles_left_q <= rst || !is_flushing ? {BITS{1'b0}}
            : jump_later ? FLUSH_CYCLES[BITS-1:0] : cycles_left_q - 1'b1;
      end
    end else begin : no_flush
      assign {reloads, is_flushing} = 0;
    end
  endgenerate

  // ---- State
  wire is_dropped = jump_now || jump_later || start || stop || rst;
  wire running_d = !rst && (start || (running_q && !stop && !(advance && (stores || is_final))));
  wire issuing_d = !is_dropped && issue && !is_last;
  wire waiting_d = !is_dropped && !wake && (waiting_q || (issue && is_awaited && !stores));
  wire ready_d = running_d && !issuing_d && !waiting_d && !is_flushing;
  wire is_fresh_d = is_dropped || advance || (is_fresh_q && !request);
  assign request = ready_q && !blocked;
  assign opening = opening_q && !blocked;

  always @(posedge clk) begin
    {running_q, issuing_q, waiting_q} <= {running_d, issuing_d, waiting_d};
    {ready_q, is_fresh_q, opening_q} <= {ready_d, is_fresh_d, ready_d && is_fresh_d};
    beat_q <= issuing_d ? next_beat : {BEAT_BITS{1'b0}};
    is_last_q <= next_beat == final_beat;
  end

  specsc_assert #(.MESSAGE("a grant that nobody asked for")) asked (
      .clk(clk), .rst(rst), .holds(!grant || request));
  specsc_assert #(.MESSAGE("an instruction is ready while another issues")) one_at_a_time (
      .clk(clk), .rst(rst), .holds(!(issuing_q && ready_q)));
endmodule

`default_nettype wire
