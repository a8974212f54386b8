// Takes a frame's header and its LLRs, a segment at a time, and offers each segment to the layout.
//
// A frame ends at `last`, whatever its header says. One that is too short is filled with zeros, and
// the rest of one that is too long is dropped. One whose header the standard rules out is dropped,
// and the shortest uplink frame is decoded from zeros in its place. All those leave as damaged.
`default_nettype none

module specsc_nr_intake (
    input wire clk,
    input wire rst,

    // See specsc_decoder.
    input  wire        valid,
    output wire        ready,
    input  wire        last,
    input  wire [52:0] header,

    output reg [ 1:0] channel_q,
    output reg [10:0] a_q,
    output reg [14:0] e_q,
    output reg [15:0] rnti_q,
    output reg        is_recovered_q,
    output reg [ 7:0] tag_q,

    // See specsc_nr_sizes.
    output wire        sizes,     // the header changes
    input  wire        is_legal,
    input  wire        is_two,
    input  wire [14:0] sent,
    input  wire [ 3:0] level,

    output wire begins_frame,
    output wire begins_segment,
    output wire has_llr,
    input  wire is_busy,         // what those started is not finished

    output wire offers,
    input  wire is_taken,
    output reg  buffer_q,
    output wire is_last_segment,
    output reg  is_damaged_q
);
  localparam [2:0] IDLE = 3'd0, SIZING = 3'd1, TAKING = 3'd2, DROPPING = 3'd3, OFFERING = 3'd4;
  localparam [14:0] SIZING_CYCLES = 15'd10;
  localparam [27:0] SHORTEST = {15'd32, 11'd12, 2'd0};

  reg [2:0] state_q;
  reg [14:0] left_q;  // LLRs of the segment, or cycles of sizing
  reg is_second_q, has_ended_q, is_refused_q, is_due_q;

  wire opens = state_q == IDLE && valid && !is_busy;
  wire is_sized = state_q == SIZING && left_q == 1;
  wire refuses = is_sized && !is_legal;
  assign sizes = opens || refuses;
  assign is_last_segment = is_second_q || !is_two;
  assign begins_frame = is_sized && is_legal;
  assign begins_segment = begins_frame || (is_taken && !is_last_segment);
  assign offers = state_q == OFFERING && !is_busy;

  wire is_filling = has_ended_q || is_refused_q;
  assign ready = (state_q == TAKING && !is_filling) || state_q == DROPPING;
  assign has_llr = state_q == TAKING && valid && !is_filling;
  wire ends_segment = state_q == TAKING && (is_filling || (valid && left_q == 1));
  // An odd E leaves one LLR that neither segment has.
  wire has_spare = is_two && e_q[0] && !is_recovered_q;
  wire should_end = state_q == DROPPING ? is_due_q : left_q == 1 && is_last_segment && !has_spare;

  always @(posedge clk) begin
    if (state_q == SIZING || has_llr) left_q <= left_q - 15'd1;
    if (valid && ready) {has_ended_q, is_due_q, is_damaged_q} <= {last, state_q == TAKING, is_damaged_q || last != should_end};
    if (ends_segment) state_q <= is_last_segment && !has_ended_q && !(has_llr && last) ? DROPPING : OFFERING;
    if (state_q == DROPPING && valid && last) state_q <= OFFERING;
    if (is_taken) {state_q, is_second_q, buffer_q} <= {IDLE, 1'b1, !buffer_q};
    if (begins_segment) {state_q, left_q} <= {TAKING, is_recovered_q ? 15'd1 << level : sent};

    if (sizes) {state_q, left_q, is_second_q, has_ended_q, is_due_q} <= {SIZING, SIZING_CYCLES, 3'b000};
    if (sizes) {is_refused_q, is_damaged_q} <= {2{refuses}};
    if (opens) {tag_q, is_recovered_q, rnti_q, e_q, a_q, channel_q} <= header;
    if (refuses) {e_q, a_q, channel_q} <= SHORTEST;
    if (rst) {state_q, buffer_q} <= {IDLE, 1'b0};
  end
endmodule

`default_nettype wire
