// Steps through a program for one frame, and issues each instruction's beats.
//
// It holds no latencies. One beat of each instruction is marked WAKES, and the next instruction is
// ready when the datapath reports that this beat has come far enough.
`include "specsc_config.vh"
module specsc_sequencer (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input  wire               start,    // run from `entry`, in the next cycle
    input  wire [`SPECSC_PC]  entry,
    input  wire               stop,
    output reg                running_q,

    output wire                       fetch,       // the program answers in the next cycle
    output wire [`SPECSC_PC]          address,
    input  wire [`SPECSC_INSTRUCTION] instruction,
    output reg  [`SPECSC_PC]          next_q,      // the address after the instruction's
    input  wire                       is_final,    // the last of a job, which nothing overlaps

    input  wire               blocked,   // by a verdict that the frame waits for
    output wire               request,   // for an instruction's first beat
    output wire               opening,   // the first cycle of a request
    output reg                issuing_q, // a later beat, which needs no grant
    input  wire               grant,
    output wire               advance,   // the last beat is issued
    output reg  [`SPECSC_TAG] tag,
    input  wire               wake,

    input wire              jump_now,     // an accepted word: go on there in the next cycle,
    input wire [`SPECSC_PC] now_target,
    input wire              jump_later,   // or after the flush, in which the program is read
    input wire [`SPECSC_PC] later_target
);
  localparam LEVELS = `SPECSC_LEVELS;
  localparam FLUSH = `SPECSC_FLUSH_CYCLES;

  reg ready_q, fresh_q, opening_q, waiting_q, last_q, reload_q;
  reg [LEVELS-1:0] beat_q;
  reg [4:0] flush_q;

  wire [LEVELS-1:0] final_beat = ~({LEVELS{1'b1}} << instruction[`SPECSC_LOG_BEATS]);
  wire [LEVELS-1:0] middle_beat = final_beat ^ (final_beat >> 1);
  wire [LEVELS-1:0] next_beat = beat_q + 1'b1;
  wire stores = instruction[`SPECSC_STORES];
  wire last = issuing_q ? last_q : instruction[`SPECSC_SINGLE];
  wire issue = issuing_q || grant;
  wire dropped = jump_now || jump_later || start || stop || rst;

  assign request = ready_q && !blocked;
  assign opening = opening_q && !blocked;
  assign advance = issue && last;
  assign fetch = advance || reload_q || jump_now || start || !running_q;
  assign address = start || !running_q ? entry : jump_now ? now_target : next_q;

  always @* begin
    tag = 0;
    tag[`SPECSC_INSTRUCTION] = instruction;
    if (is_final) tag[`SPECSC_WAKE] = `SPECSC_WAKE_LAST;
    tag[`SPECSC_BEAT] = beat_q;
    tag[`SPECSC_FIRST] = !issuing_q;
    tag[`SPECSC_LAST] = last;
    tag[`SPECSC_SECOND_HALF] = (beat_q & middle_beat) != 0;
    case (tag[`SPECSC_WAKE])
      `SPECSC_WAKE_FIRST: tag[`SPECSC_WAKES] = !issuing_q;
      `SPECSC_WAKE_MIDDLE: tag[`SPECSC_WAKES] = beat_q == middle_beat;
      default: tag[`SPECSC_WAKES] = last;
    endcase
  end

  wire ends = advance && (stores || is_final);
  wire running_d = !rst && (start || (running_q && !stop && !ends));
  wire issuing_d = !dropped && issue && !last;
  wire waiting_d = !dropped && !wake && (waiting_q || (issue && tag[`SPECSC_WAKES] && !stores));
  wire flushing = FLUSH > 0 && !jump_now && !start && (jump_later || flush_q > 1);
  wire ready_d = running_d && !issuing_d && !waiting_d && !flushing;
  wire fresh_d = dropped || advance || (fresh_q && !request);

  always @(posedge clk) begin
    running_q <= running_d;
    issuing_q <= issuing_d;
    waiting_q <= waiting_d;
    {ready_q, fresh_q, opening_q} <= {ready_d, fresh_d, ready_d && fresh_d};
    beat_q <= issuing_d ? next_beat : {LEVELS{1'b0}};
    last_q <= next_beat == final_beat;
    reload_q <= jump_later && !rst;
    flush_q <= rst || !flushing ? 5'd0 : jump_later ? FLUSH[4:0] : flush_q - 1'b1;
    if (jump_later) next_q <= later_target;
    else if (fetch) next_q <= address + 1'b1;
  end

  `SPECSC_ASSERT(!grant || request, "a grant that nobody asked for")
  `SPECSC_ASSERT(!(issuing_q && ready_q), "an instruction is ready while another issues")
endmodule
