// A speculative unit: decodes a right child from the second half of its parent's LLRs.
//
// It is a small decoder of its own, with the main unit's modules and with no checks.
`default_nettype none

module specsc_job #(
    parameter LANES = @LANES@,  // PEs
    parameter TOP = @TOP@,  // the level of its word
    parameter [15:0] CHILD_LEVELS = @CHILD_LEVELS@,  // bit l: it gets children of level l
    parameter MAIN_LANES = @MAIN_LANES@,  // the main unit's PEs
    parameter MAIN_TOP = @MAIN_TOP@,  // the highest level of the main unit's signs
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter ADDRESS_BITS = @ADDRESS_BITS@,  // of its program
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@
) (
    input wire clk,
    input wire rst,

    input wire                    start,
    input wire                    stop,
    input wire [ADDRESS_BITS-1:0] entry,      // the child's first instruction
    input wire [ADDRESS_BITS-1:0] after,      // the one after its last
    input wire [             3:0] job_level,  // the child's

    // What the main unit loads and writes; see specsc_branch_llrs.
    input wire [              BUFFER_BITS-1:0] buffer,
    input wire                                 load,
    input wire [              BUFFER_BITS-1:0] load_buffer,
    input wire [LEVELS-$clog2(MAIN_LANES)-1:0] load_word,
    input wire [  MAIN_LANES*CHANNEL_BITS-1:0] load_llrs,
    input wire                                 main_write,
    input wire [                          3:0] main_level,
    input wire [                BEAT_BITS-1:0] main_beat,
    input wire                                 main_second_half,
    input wire [      MAIN_LANES*LLR_BITS-1:0] main_results,
    input wire [            (2<<MAIN_TOP)-1:0] main_signs,

    output wire                finishes,  // its last cycle
    output wire [(1<<TOP)-1:0] word       // from the next cycle on
);
  localparam PLACE_BITS = LEVELS - 2;

  // ---- The program
  wire [INSTRUCTION_BITS-1:0] instruction;
  //@ fields instruction: level log_beats is_single awaits_first awaits_middle may_bypass
  wire [ADDRESS_BITS-1:0] address, next;
  wire [BEAT_BITS-1:0] beat;
  wire fetch, request, issuing, advance, wake, is_last, in_second_half, is_awaited, is_bypassed;
  wire unused_running, unused_opening;

  reg [ADDRESS_BITS-1:0] after_q;
  reg is_draining_q;
  wire is_final = next == after_q;
  wire is_draining = is_draining_q || (advance && is_final);
  assign finishes = is_draining && wake;
  always @(posedge clk) begin
    if (start) after_q <= after;
    is_draining_q <= is_draining && !wake && !stop;
  end

  specsc_job_program #(@program) instructions (
      .clk(clk), .fetch(fetch), .address(address), .instruction(instruction));
  specsc_sequencer #(@sequencer) sequencer (
      .clk(clk), .rst(rst), .start(start), .entry(entry), .stop(stop), .running_q(unused_running),
      .fetch(fetch), .address(address), .next_q(next), .log_beats(log_beats), .is_single(is_single),
      .awaits_first(awaits_first), .awaits_middle(awaits_middle), .may_bypass(may_bypass), .stores(1'b0),
      .is_final(is_final), .blocked(1'b0), .request(request), .opening(unused_opening), .grant(request),
      .issuing_q(issuing), .advance(advance), .wake(wake), .beat_q(beat), .is_last(is_last),
      .in_second_half(in_second_half), .is_awaited(is_awaited), .is_bypassed(is_bypassed),
      .jump_now(1'b0), .now_target(entry), .jump_later(1'b0), .later_target(entry));

  // ---- The LLRs that it starts from
  wire [BEAT_BITS-1:0] read_word;
  wire [LANES*LLR_BITS-1:0] outer_a, outer_b;
  //@ each copy
  specsc_branch_llrs #(@copy) copy_@operand@ (
      .clk(clk), .buffer(buffer), .load(load), .load_buffer(load_buffer), .load_word(load_word),
      .load_llrs(load_llrs), .write(main_write), .write_level(main_level), .write_beat(main_beat),
      .write_second_half(main_second_half), .results(main_results), .level(job_level), .word(read_word),
      .llrs(outer_@operand@));
  //@ end

  // ---- The datapath. An instruction also serves in larger jobs, so its word must stop at this one's level.
  wire [LANES-1:0] partial_sums, new_signs;
  wire [BEAT_BITS-1:0] write_beat;
  wire [TOP-1:0] lefts, zero_rights;
  wire [3:0] write_level, word_level, top_level, leaf_groups, merged_groups;
  wire [4*PLACE_BITS-1:0] leaf_places, merged_places, places;
  wire write, write_is_g, makes_word, is_leaf, is_merged, takes_signs;
  wire [LANES*LLR_BITS-1:0] unused_results;
  wire [LANES-1:0] zeros, a_larger, tied;
  wire [4*PLACE_BITS-1:0] unused_search_places;
  wire [3:0] unused_search_level, unused_search_groups;
  wire unused_second_half, unused_frame, unused_done, unused_searched, unused_search_frame, unused_doubt;
  specsc_datapath #(@datapath) datapath (
      .clk(clk), .rst(rst), .issue(request || issuing), .instruction(instruction), .beat(beat),
      .is_first(!issuing), .is_last(is_last), .in_second_half(in_second_half), .is_awaited(is_awaited),
      .is_bypassed(is_bypassed), .frame(1'b0), .is_outer(level == job_level),
      .climbable(~({TOP{1'b1}} << job_level)), .word(read_word), .flushes(stop), .outer_a(outer_a),
      .outer_b(outer_b), .partial_sums(partial_sums), .write(write), .write_level(write_level),
      .write_beat(write_beat), .write_second_half(unused_second_half), .write_is_g(write_is_g),
      .write_frame(unused_frame), .results(unused_results), .signs(new_signs), .zeros(zeros),
      .a_larger(a_larger), .tied(tied), .finishes(makes_word),
      .plans({is_leaf, is_merged, takes_signs, word_level, top_level, lefts, zero_rights}),
      .wakes(wake), .dones(unused_done), .leaf_groups(leaf_groups), .leaf_places(leaf_places),
      .merged_groups(merged_groups), .merged_places(merged_places), .searched(unused_searched),
      .search_frame(unused_search_frame), .search_level(unused_search_level),
      .search_groups(unused_search_groups), .search_places(unused_search_places), .search_doubtful(unused_doubt));

  // ---- Signs. If the child is a leaf, its signs are the second half of its parent's in the main unit.
  wire [(2<<TOP)-1:0] own_signs, signs, unused_for_checks;
  wire [(1<<TOP)-1:0] left_words;
  wire [TOP:0] unused_has_zero, unused_predicts_zero;
  specsc_signs #(@signs) hard_decisions (
      .clk(clk), .start(1'b0), .root_signs({1 << TOP{1'b0}}), .root_zeros({1 << TOP{1'b0}}), .write(write),
      .write_level(write_level), .write_beat(write_beat), .write_is_g(write_is_g), .new_signs(new_signs),
      .new_zeros(zeros), .a_larger(a_larger), .tied(tied), .predicts({TOP + 1{1'b0}}),
      .is_right({TOP + 1{1'b0}}), .lefts(left_words), .for_checks(unused_for_checks), .for_words(own_signs),
      .has_zero(unused_has_zero), .predicts_zero(unused_predicts_zero));

  wire unused_bits = &{main_signs, own_signs[0]};
  assign signs[0] = 1'b0;
  genvar l;
  generate
    for (l = 0; l <= TOP; l = l + 1) begin : at
      if (CHILD_LEVELS[l]) begin : child
        assign signs[1<<l+:1<<l] = job_level == l ? main_signs[3<<l+:1<<l] : own_signs[1<<l+:1<<l];
      end else begin : inner
        assign signs[1<<l+:1<<l] = own_signs[1<<l+:1<<l];
      end
    end
  endgenerate

  // ---- Partial sums
  specsc_climb #(@climb) climb (
      .clk(clk), .finishes(makes_word), .is_leaf(is_leaf), .is_merged(is_merged), .takes_signs(takes_signs),
      .word_level(word_level), .top_level(top_level), .lefts(lefts), .zero_rights(zero_rights),
      .leaf_groups(leaf_groups), .leaf_places(leaf_places), .merged_groups(merged_groups),
      .merged_places(merged_places), .accepts(1'b0), .accepted_level(4'd0), .accepted_top(4'd0),
      .accepted_lefts({TOP{1'b0}}), .accepted_zero_rights({TOP{1'b0}}), .accepted_groups(4'd0),
      .accepted_places({4 * PLACE_BITS{1'b0}}), .signs(signs), .left_words(left_words), .word_q(word),
      .places_q(places));
  specsc_sums #(@sums) sums (
      .clk(clk), .issue(1'b0), .instruction(instruction), .beat(beat), .word(word), .places(places),
      .bits(partial_sums), .write(write), .write_level(write_level), .write_beat(write_beat), .new_signs(new_signs));
endmodule

`default_nettype wire
