// A speculative unit: decodes a right child from the second half of its parent's LLRs.
`include "specsc_config.vh"
module specsc_job #(
    parameter LEVEL = 3  // of the main unit's signs
) (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input wire              start,
    input wire              stop,
    input wire [`SPECSC_PC] entry,  // the child's instructions
    input wire [`SPECSC_PC] after,
    input wire [       3:0] level,  // the child's

    input wire [         `SPECSC_BUFFER_BITS-1:0] buffer,
    input wire [`SPECSC_LOAD]                     load,
    input wire                                    write,
    input wire [`SPECSC_TAG]                      writing,
    input wire [`SPECSC_PES*`SPECSC_LLR_BITS-1:0] results,
    input wire [                  (2<<LEVEL)-1:0] main_signs,

    output wire                                      finishes,  // its last cycle
    output wire [(1<<`SPECSC_BRANCH_CLIMB_LEVEL)-1:0] word
);
  /* verilator lint_off WIDTH */
  localparam LANES = `SPECSC_BRANCH_PES;
  localparam TOP = `SPECSC_BRANCH_CLIMB_LEVEL;
  localparam W = `SPECSC_LLR_BITS;
  localparam [15:0] BRANCH_LEVELS = `SPECSC_BRANCH_LEVELS;

  wire [`SPECSC_INSTRUCTION] instruction, finished;
  wire [`SPECSC_PC] address, next;
  wire [`SPECSC_TAG] beat, own_writing, searching;
  wire fetch, request, issuing, advance, wake, done, running, opening;

  reg [`SPECSC_PC] after_q;
  reg drains_q;
  wire is_final = next == after_q;
  wire drains = drains_q || (advance && is_final);
  assign finishes = drains && wake;
  always @(posedge clk) begin
    if (start) after_q <= after;
    drains_q <= drains && !wake && !stop;
  end

  specsc_program #(.UNIT(`SPECSC_BRANCH)) instructions (
      .clk(clk), .fetch(fetch), .address(address), .instruction(instruction),
      .reprogram({`SPECSC_PROGRAM_BITS{1'b0}}));
  specsc_sequencer sequencer (
      .clk(clk), .rst(rst), .start(start), .entry(entry), .stop(stop), .running_q(running),
      .fetch(fetch), .address(address), .instruction(instruction), .next_q(next), .is_final(is_final),
      .blocked(1'b0), .request(request), .opening(opening), .issuing_q(issuing), .grant(request),
      .advance(advance), .tag(beat), .wake(wake), .jump_now(1'b0), .now_target(entry),
      .jump_later(1'b0), .later_target(entry));

  // The same instructions serve in a larger branch, so here the word must stop at this one's level.
  reg [`SPECSC_TAG] tag;
  always @* begin
    tag = beat;
    tag[`SPECSC_OUTER] = beat[`SPECSC_LEVEL] == level;
    tag[`SPECSC_LEFTS] = beat[`SPECSC_LEFTS] & ~(-1 << level);
    tag[`SPECSC_ZEROS] = beat[`SPECSC_ZEROS] & ~(-1 << level);
  end

  wire [LANES*W-1:0] outer_a, outer_b, own_results;
  specsc_branch_llrs first (clk, buffer, load, write, writing, results, level, tag, 1'b0, outer_a);
  specsc_branch_llrs second (clk, buffer, load, write, writing, results, level, tag, 1'b1, outer_b);

  wire [LANES-1:0] left, zeros, a_larger, tied;
  wire [`SPECSC_FLIPS] leaf_flips, merged_flips, search_flips, flips;
  wire own_write, finishes_word, searched, search_doubtful;
  specsc_datapath #(.UNIT(`SPECSC_BRANCH), .LANES(LANES), .FRAMES(1)) datapath (
      .clk(clk), .rst(rst), .issue(request || issuing), .issued(tag), .drops(stop),
      .outer_a(outer_a), .outer_b(outer_b), .lefts(left), .write(own_write), .writing(own_writing),
      .results(own_results), .zeros(zeros), .a_larger(a_larger), .tied(tied),
      .finishes(finishes_word), .finished(finished), .leaf_flips(leaf_flips),
      .merged_flips(merged_flips), .searched(searched), .searching(searching),
      .search_flips(search_flips), .search_doubtful(search_doubtful), .wakes(wake), .dones(done));

  reg [LANES-1:0] result_signs;
  integer i;
  always @* for (i = 0; i < LANES; i = i + 1) result_signs[i] = own_results[i*W+W-1];

  wire [(2<<TOP)-1:0] own_signs, signs, for_checks, lefts;
  wire [TOP:0] has_zero, predicts_zero;
  specsc_signs #(.LANES(LANES), .LEVEL(TOP), .WRITES_THROUGH(`SPECSC_WRITES_THROUGH(`SPECSC_BRANCH))) decisions (
      .clk(clk), .start(1'b0), .root_signs({1 << TOP{1'b0}}), .root_zeros({1 << TOP{1'b0}}),
      .write(own_write), .writing(own_writing), .result_signs(result_signs), .result_zeros(zeros),
      .a_larger(a_larger), .tied(tied), .predicts({TOP + 1{1'b0}}), .is_right({TOP + 1{1'b0}}),
      .lefts(lefts), .for_checks(for_checks), .for_words(own_signs), .has_zero(has_zero),
      .predicts_zero(predicts_zero));

  // If the child is a leaf, its signs are the main unit's.
  assign signs[0] = 1'b0;
  genvar l;
  generate
    for (l = 0; l <= TOP; l = l + 1) begin : at
      if (BRANCH_LEVELS[l]) begin : branch
        assign signs[1<<l+:1<<l] = level == l ? main_signs[3<<l+:1<<l] : own_signs[1<<l+:1<<l];
      end else begin : inner
        assign signs[1<<l+:1<<l] = own_signs[1<<l+:1<<l];
      end
    end
  endgenerate

  specsc_climb #(.LEVEL(TOP), .SIGNED_LEVELS(`SPECSC_SIGNED_LEVELS(`SPECSC_BRANCH))) climb (
      .clk(clk), .finishes(finishes_word), .finished(finished), .leaf_flips(leaf_flips),
      .merged_flips(merged_flips), .accepts(1'b0), .accepted({`SPECSC_INSTRUCTION_BITS{1'b0}}),
      .accepted_flips({4 * `SPECSC_LEVELS + 4{1'b0}}), .signs(signs), .lefts_q(lefts), .word_q(word),
      .flips_q(flips));
  specsc_sums #(.LANES(LANES), .LEVEL(TOP), .TOP(TOP)) sums (
      .clk(clk), .issue(1'b0), .tag(tag), .word(word), .flips(flips), .bits(left),
      .write(1'b0), .writing(own_writing), .signs(result_signs));
endmodule
