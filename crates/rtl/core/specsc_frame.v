// What one frame in flight has to itself: its place in the program, its bits and its checks.
`default_nettype none

module specsc_frame #(
    parameter LANES = @LANES@,  // PEs
    parameter TOP = @TOP@,  // words up to this level are in registers
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter ADDRESS_BITS = @ADDRESS_BITS@,  // of the program
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@
) (
    input wire clk,
    input wire rst,

    input  wire                   start,
    input  wire [BUFFER_BITS-1:0] start_buffer,  // which buffer holds its LLRs
    input  wire [   (1<<TOP)-1:0] root_signs,    // see specsc_root_signs
    input  wire [   (1<<TOP)-1:0] root_zeros,
    input  wire                   stop,
    output wire                   running,
    output wire                   decoded,       // the root's word is ready
    output wire [   (1<<TOP)-1:0] word,

    // It asks for the datapath, and at its end for the output; see specsc_sequencer.
    output wire request,
    output wire opening,
    output wire issuing,
    input  wire grant,
    output wire storing,
    input  wire may_store,

    // Its beat.
    output wire [INSTRUCTION_BITS-1:0] instruction,
    output wire [       BEAT_BITS-1:0] beat,
    output wire                        is_last,
    output wire                        in_second_half,
    output wire                        is_awaited,
    output wire                        is_bypassed,
    output reg  [     BUFFER_BITS-1:0] buffer_q,
    output wire [           LANES-1:0] bits,            // the left child's for g, or the root's
    output wire                        flush,           // a check has finished a node

    // From the datapath, for this frame; see specsc_datapath.
    input wire                      wake,
    input wire                      done,
    input wire                      write,
    input wire [               3:0] write_level,
    input wire [     BEAT_BITS-1:0] write_beat,
    input wire                      write_second_half,
    input wire                      write_is_g,
    input wire [LANES*LLR_BITS-1:0] results,
    input wire [         LANES-1:0] new_signs,
    input wire [         LANES-1:0] new_zeros,
    input wire [         LANES-1:0] a_larger,
    input wire [         LANES-1:0] tied,
    input wire                      finishes,
    input wire [      11+2*TOP-1:0] plan,
    input wire [               3:0] leaf_groups,
    input wire [  4*(LEVELS-2)-1:0] leaf_places,
    input wire [               3:0] merged_groups,
    input wire [  4*(LEVELS-2)-1:0] merged_places,
    input wire                      searched,
    input wire [               3:0] search_level,
    input wire [               3:0] search_groups,
    input wire [  4*(LEVELS-2)-1:0] search_places,
    input wire                      search_doubtful,

    // The channel's LLRs, of which a job keeps a copy; see specsc_channel.
    input wire                            load,
    input wire [         BUFFER_BITS-1:0] load_buffer,
    input wire [LEVELS-$clog2(LANES)-1:0] load_word,
    input wire [  LANES*CHANNEL_BITS-1:0] load_llrs,

    // An instruction of a new code; see specsc_code_port.
    input wire                        reprogram,
    input wire [    ADDRESS_BITS-1:0] new_address,
    input wire [INSTRUCTION_BITS-1:0] new_instruction
);
  //@ fields instruction: log_beats is_single awaits_first awaits_middle may_bypass stores

  // ---- The program. Its last instruction stores the root's word.
  wire [ADDRESS_BITS-1:0] address, next, now_target, later_target;
  wire fetch, is_ready, has_beats, advance, blocked, jump_now, jump_later;
  assign {decoded, storing} = stores ? {is_ready, has_beats} : 2'b00;
  assign {request, issuing} = stores ? 2'b00 : {is_ready, has_beats};
  always @(posedge clk) if (start) buffer_q <= start_buffer;

  //@ each program_ram
  specsc_program_ram #(@program_ram) instructions (
      .clk(clk), .fetch(fetch), .address(address), .instruction(instruction), .write(reprogram),
      .write_address(new_address), .new_instruction(new_instruction));
  //@ else
  wire unused_without_code_port = &{reprogram, new_address, new_instruction};
  specsc_program #(@program) instructions (.clk(clk), .fetch(fetch), .address(address), .instruction(instruction));
  //@ end
  specsc_sequencer #(@sequencer) sequencer (
      .clk(clk), .rst(rst), .start(start), .entry({ADDRESS_BITS{1'b0}}), .stop(stop), .running_q(running),
      .fetch(fetch), .address(address), .next_q(next), .log_beats(log_beats), .is_single(is_single),
      .awaits_first(awaits_first), .awaits_middle(awaits_middle), .may_bypass(may_bypass), .stores(stores),
      .is_final(1'b0), .blocked(blocked), .request(is_ready), .opening(opening), .grant(grant || may_store),
      .issuing_q(has_beats), .advance(advance), .wake(wake), .beat_q(beat), .is_last(is_last),
      .in_second_half(in_second_half), .is_awaited(is_awaited), .is_bypassed(is_bypassed),
      .jump_now(jump_now), .now_target(now_target), .jump_later(jump_later), .later_target(later_target));

  // ---- Hard decisions
  wire [(2<<TOP)-1:0] for_checks, for_words;
  wire [(1<<TOP)-1:0] left_words;
  wire [TOP:0] predicts, has_zero, predicts_zero;
  wire [LEVELS-1:0] path;
  wire [LEVELS:0] is_right = {1'b0, path};
  specsc_signs #(@signs) signs (
      .clk(clk), .start(start), .root_signs(root_signs), .root_zeros(root_zeros), .write(write),
      .write_level(write_level), .write_beat(write_beat), .write_is_g(write_is_g), .new_signs(new_signs),
      .new_zeros(new_zeros), .a_larger(a_larger), .tied(tied), .predicts(predicts), .is_right(is_right[TOP:0]),
      .lefts(left_words), .for_checks(for_checks), .for_words(for_words), .has_zero(has_zero),
      .predicts_zero(predicts_zero));

  // ---- Partial sums
  wire is_leaf, is_merged, takes_signs;
  wire [3:0] word_level, top_level, accepted_level, accepted_top, accepted_groups;
  wire [TOP-1:0] lefts, zero_rights, accepted_lefts, accepted_zero_rights;
  wire [4*(LEVELS-2)-1:0] accepted_places, places;
  assign {is_leaf, is_merged, takes_signs, word_level, top_level, lefts, zero_rights} = plan;
  specsc_climb #(@climb) climb (
      .clk(clk), .finishes(finishes), .is_leaf(is_leaf), .is_merged(is_merged), .takes_signs(takes_signs),
      .word_level(word_level), .top_level(top_level), .lefts(lefts), .zero_rights(zero_rights),
      .leaf_groups(leaf_groups), .leaf_places(leaf_places), .merged_groups(merged_groups),
      .merged_places(merged_places), .accepts(flush), .accepted_level(accepted_level),
      .accepted_top(accepted_top), .accepted_lefts(accepted_lefts), .accepted_zero_rights(accepted_zero_rights),
      .accepted_groups(accepted_groups), .accepted_places(accepted_places), .signs(for_words),
      .left_words(left_words), .word_q(word), .places_q(places));
  specsc_sums #(@sums) sums (
      .clk(clk), .issue(grant || issuing), .instruction(instruction), .beat(beat), .word(word), .places(places),
      .bits(bits), .write(write), .write_level(write_level), .write_beat(write_beat), .new_signs(new_signs));

  // ---- Exits
  wire [2:0] issued, completed;
  wire [TOP:0] left_nodes, cancels, verified, exit_ends, exit_passes, verify_ends, verify_passes;
  //@ each checks
  specsc_checks #(@checks) checks (
      .clk(clk), .rst(rst), .instruction(instruction), .opening(opening), .grant(grant), .advance(advance),
      .done(done), .issued_q(issued), .completed_q(completed), .path(path), .left_nodes(left_nodes),
      .cancels(cancels), .verified(verified), .predicts(predicts), .signs(for_checks), .has_zero(has_zero),
      .predicts_zero(predicts_zero), .searched(searched), .search_level(search_level),
      .search_groups(search_groups), .search_places(search_places), .search_doubtful(search_doubtful),
      .accepts(flush), .accepted_level(accepted_level), .accepted_top(accepted_top),
      .accepted_lefts(accepted_lefts), .accepted_zero_rights(accepted_zero_rights),
      .accepted_groups(accepted_groups), .accepted_places(accepted_places), .jump_now(jump_now),
      .now_target(now_target), .jump_later(jump_later), .later_target(later_target), .exit_ends(exit_ends),
      .exit_passes(exit_passes));
  //@ else
  wire unused_without_checks = &{
    advance, verified, for_checks, has_zero, predicts_zero, searched, search_level, search_groups,
    search_places, search_doubtful
  };
  assign {issued, completed, path, left_nodes, cancels, predicts, exit_ends, exit_passes} = 0;
  assign {flush, accepted_level, accepted_top, accepted_lefts, accepted_zero_rights} = 0;
  assign {accepted_groups, accepted_places, jump_now, now_target, jump_later, later_target} = 0;
  //@ end

  // ---- Right-branch speculation
  //@ each jobs
  specsc_jobs #(@jobs) jobs (
      .clk(clk), .rst(rst), .instruction(instruction), .opening(opening), .advance(advance), .issued(issued),
      .completed(completed), .path(path), .left_nodes(left_nodes), .cancels(cancels), .signs(for_checks),
      .has_zero(has_zero), .buffer(buffer_q), .load(load), .load_buffer(load_buffer), .load_word(load_word),
      .load_llrs(load_llrs), .write(write), .write_level(write_level), .write_beat(write_beat),
      .write_second_half(write_second_half), .results(results), .blocked(blocked), .ends(verify_ends),
      .passes(verify_passes), .verified(verified));
  //@ else
  wire unused_without_jobs = &{
    issued, completed, left_nodes, cancels, load, load_buffer, load_word, load_llrs, write_second_half, results
  };
  assign {blocked, verify_ends, verify_passes, verified} = 0;
  //@ end

  // The bench watches these.
  wire unused_in_synthesis = &{next, is_right, exit_ends, exit_passes, verify_ends, verify_passes};
  specsc_assert #(.MESSAGE("a frame starts in a slot that is in use")) free_slot (
      .clk(clk), .rst(rst), .holds(!(start && running)));
  specsc_assert #(.MESSAGE("an operation ends outside a frame")) own_operation (
      .clk(clk), .rst(rst), .holds(!done || running));
endmodule

`default_nettype wire
