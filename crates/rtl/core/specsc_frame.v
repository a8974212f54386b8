// What one frame in flight has to itself: its place in the program, its bits and its checks.
`include "specsc_config.vh"
module specsc_frame (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input  wire                               start,
    input  wire [`SPECSC_BUFFER_BITS-1:0]     start_buffer,
    input  wire [(1<<`SPECSC_CLIMB_LEVEL)-1:0] root_signs,
    input  wire [(1<<`SPECSC_CLIMB_LEVEL)-1:0] root_zeros,
    input  wire                               stop,
    output wire                               running,
    output wire                               decoded,  // the root's word is ready to be stored
    output wire [(1<<`SPECSC_CLIMB_LEVEL)-1:0] word,

    output wire               request,
    output wire               opening,
    output wire               issuing,
    input  wire               grant,
    output wire               storing,
    input  wire               may_store,
    output reg  [`SPECSC_TAG] tag,
    output wire [`SPECSC_PES-1:0] bits,  // the left child's for g, or the root's
    output wire               drop,

    // From the datapath, for this frame.
    input wire                            wake,
    input wire                            done,
    input wire                            write,
    input wire [`SPECSC_TAG]              writing,
    input wire [`SPECSC_PES*`SPECSC_LLR_BITS-1:0] results,
    input wire [`SPECSC_PES-1:0]          zeros,
    input wire [`SPECSC_PES-1:0]          a_larger,
    input wire [`SPECSC_PES-1:0]          tied,
    input wire                            finishes,
    input wire [`SPECSC_INSTRUCTION]      finished,
    input wire [`SPECSC_FLIPS]            leaf_flips,
    input wire [`SPECSC_FLIPS]            merged_flips,
    input wire                            searched,
    input wire [3:0]                      search_level,
    input wire [`SPECSC_FLIPS]            search_flips,
    input wire                            search_doubtful,

    input wire [`SPECSC_LOAD]    load,     // the channel's LLRs, of which a job keeps a copy
    input wire [`SPECSC_PROGRAM] reprogram
);
  localparam N = `SPECSC_LEVELS;
  localparam LEVEL = `SPECSC_CLIMB_LEVEL;
  localparam LANES = `SPECSC_PES;
  localparam W = `SPECSC_LLR_BITS;

  wire [`SPECSC_INSTRUCTION] instruction, accepted;
  wire [`SPECSC_PC] address, next, now_target, later_target;
  wire [`SPECSC_TAG] beat;
  wire [`SPECSC_FLIPS] accepted_flips, flips;
  wire fetch, is_ready, has_beats, advance, blocked, jump_now, jump_later;

  wire stores = instruction[`SPECSC_STORES];
  assign {decoded, storing} = stores ? {is_ready, has_beats} : 2'b00;
  assign {request, issuing} = stores ? 2'b00 : {is_ready, has_beats};

  specsc_program #(.UNIT(`SPECSC_MAIN)) instructions (
      .clk(clk), .fetch(fetch), .address(address), .instruction(instruction), .reprogram(reprogram));
  specsc_sequencer sequencer (
      .clk(clk), .rst(rst), .start(start), .entry({`SPECSC_PC_BITS{1'b0}}), .stop(stop),
      .running_q(running), .fetch(fetch), .address(address), .instruction(instruction),
      .next_q(next), .is_final(1'b0), .blocked(blocked), .request(is_ready), .opening(opening),
      .issuing_q(has_beats), .grant(grant || may_store), .advance(advance), .tag(beat), .wake(wake),
      .jump_now(jump_now), .now_target(now_target), .jump_later(jump_later), .later_target(later_target));

  reg [`SPECSC_BUFFER_BITS-1:0] buffer_q;
  always @(posedge clk) if (start) buffer_q <= start_buffer;
  always @* begin
    tag = beat;
    tag[`SPECSC_BUFFER] = buffer_q;
  end

  reg [LANES-1:0] result_signs;
  integer i;
  always @* for (i = 0; i < LANES; i = i + 1) result_signs[i] = results[i*W+W-1];

  wire [(2<<LEVEL)-1:0] for_checks, for_words, lefts;
  wire [LEVEL:0] predicts, has_zero, predicts_zero, closes, cancels, verified;
  wire [N-1:0] path;
  wire [N:0] is_right = {1'b0, path};
  specsc_signs #(
      .LANES(LANES), .LEVEL(LEVEL), .EARLY_LEVELS(`SPECSC_EARLY_LEVELS),
      .WRITES_THROUGH(`SPECSC_WRITES_THROUGH(`SPECSC_MAIN))
  ) signs (
      .clk(clk), .start(start), .root_signs(root_signs), .root_zeros(root_zeros),
      .write(write), .writing(writing), .result_signs(result_signs), .result_zeros(zeros),
      .a_larger(a_larger), .tied(tied), .predicts(predicts), .is_right(is_right[LEVEL:0]), .lefts(lefts),
      .for_checks(for_checks), .for_words(for_words), .has_zero(has_zero), .predicts_zero(predicts_zero));
  specsc_climb #(
      .LEVEL(LEVEL), .SIGNED_LEVELS(`SPECSC_SIGNED_LEVELS(`SPECSC_MAIN)), .TAKES_LATE(`SPECSC_TAKES_LATE)
  ) climb (
      .clk(clk), .finishes(finishes), .finished(finished), .leaf_flips(leaf_flips),
      .merged_flips(merged_flips), .accepts(drop), .accepted(accepted), .accepted_flips(accepted_flips),
      .signs(for_words), .lefts_q(lefts), .word_q(word), .flips_q(flips));
  specsc_sums #(.LANES(LANES), .LEVEL(LEVEL), .TOP(N)) sums (
      .clk(clk), .issue(grant || issuing), .tag(beat), .word(word), .flips(flips), .bits(bits),
      .write(write), .writing(writing), .signs(result_signs));

  wire [2:0] issued, completed;
  wire [LEVEL:0] exit_ends, exit_passes, exit_is_parity, verify_ends, verify_passes;
  specsc_checks #(.LEVEL(LEVEL)) checks (
      .clk(clk), .rst(rst), .instruction(instruction), .opening(opening), .granted(grant),
      .advance(advance), .done(done), .issued_q(issued), .completed_q(completed), .path(path),
      .closes(closes), .cancels(cancels), .verified(verified), .predicts(predicts), .signs(for_checks),
      .has_zero(has_zero), .predicts_zero(predicts_zero), .searched(searched),
      .search_level(search_level), .search_flips(search_flips), .search_doubtful(search_doubtful),
      .accepts(drop), .accepted(accepted), .accepted_flips(accepted_flips), .jump_now(jump_now),
      .now_target(now_target), .jump_later(jump_later), .later_target(later_target),
      .exit_ends(exit_ends), .exit_passes(exit_passes), .exit_is_parity(exit_is_parity));

  generate
    if (`SPECSC_UNITS > 0) begin : speculative
      specsc_jobs #(.LEVEL(LEVEL)) jobs (
          .clk(clk), .rst(rst), .instruction(instruction), .opening(opening), .advance(advance),
          .issued(issued), .completed(completed), .path(path), .closes(closes), .cancels(cancels),
          .signs(for_checks), .has_zero(has_zero), .buffer(buffer_q), .load(load), .write(write),
          .writing(writing), .results(results), .blocked(blocked), .ends(verify_ends),
          .passes(verify_passes), .verified(verified));
    end else begin : alone
      assign {blocked, verify_ends, verify_passes, verified} = 0;
    end
  endgenerate

  `SPECSC_ASSERT(!(start && running), "a frame starts in a slot that is in use")
  `SPECSC_ASSERT(!done || running, "an operation ends outside a frame")
endmodule
