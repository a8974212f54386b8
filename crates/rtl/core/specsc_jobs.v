// Right-branch speculation: the speculative units, who gets which job, and each level's test.
`default_nettype none

module specsc_jobs #(
    parameter UNITS = @UNITS@,
    parameter WORD_SIZE = @WORD_SIZE@,  // of a unit's word
    parameter [15:0] CHILD_LEVELS = @CHILD_LEVELS@,  // bit l: right children of level l are speculated
    parameter TOP = @TOP@,  // the highest level of the vectors
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter LANES = @LANES@,  // the main unit's PEs
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter ADDRESS_BITS = @ADDRESS_BITS@,  // of a program
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@
) (
    input wire clk,
    input wire rst,

    // The main unit's state; see specsc_checks.
    input wire [INSTRUCTION_BITS-1:0] instruction,
    input wire                        opening,
    input wire                        advance,
    input wire [                 2:0] issued,
    input wire [                 2:0] completed,
    input wire [          LEVELS-1:0] path,
    input wire [               TOP:0] left_nodes,
    input wire [               TOP:0] cancels,
    input wire [        (2<<TOP)-1:0] signs,
    input wire [               TOP:0] has_zero,

    // The LLRs that it loads and writes, of which each unit keeps a copy; see specsc_branch_llrs.
    input wire [         BUFFER_BITS-1:0] buffer,
    input wire                            load,
    input wire [         BUFFER_BITS-1:0] load_buffer,
    input wire [LEVELS-$clog2(LANES)-1:0] load_word,
    input wire [  LANES*CHANNEL_BITS-1:0] load_llrs,
    input wire                            write,
    input wire [                     3:0] write_level,
    input wire [           BEAT_BITS-1:0] write_beat,
    input wire                            write_second_half,
    input wire [      LANES*LLR_BITS-1:0] results,

    output wire         blocked,   // the main unit waits for a verdict
    output wire [TOP:0] ends,      // by the candidate's level: its test ends, with this verdict
    output wire [TOP:0] passes,
    output wire [TOP:0] verified   // its word is taken
);
  //@ fields instruction: level launches_job joins_job

  // ---- The first free unit gets a job. With none free, the job is skipped.
  wire [3:0] child = level - 1'b1;
  wire launches = opening && launches_job;
  wire [UNITS-1:0] free, done;
  wire [UNITS-1:0] chosen = launches ? free & ~(free - 1'b1) : {UNITS{1'b0}};
  wire [15:0] dropped = {{16 - TOP{1'b0}}, cancels[TOP:1]};
  wire [15:0] given_up, blocks;
  wire [4*UNITS-1:0] levels;
  wire [UNITS*WORD_SIZE-1:0] words;
  assign blocked = blocks != 0;

  genvar u, l;
  generate
    for (u = 0; u < UNITS; u = u + 1) begin : unit
      wire start, stop, finishes;
      wire [3:0] next_level;
      wire [ADDRESS_BITS-1:0] entry, after;
      specsc_dispatch #(@dispatch) dispatch (
          .clk(clk), .rst(rst), .is_chosen(chosen[u]), .child(child), .issued(issued),
          .completed(completed), .dropped(dropped), .given_up(given_up), .is_free(free[u]), .start(start),
          .stop(stop), .level(next_level), .level_q(levels[4*u+:4]), .finishes(finishes), .done_q(done[u]));
      specsc_branches #(@branches) branches (.level(next_level), .path(path), .entry(entry), .after(after));
      specsc_job #(@job) job (
          .clk(clk), .rst(rst), .start(start), .stop(stop), .entry(entry), .after(after),
          .job_level(levels[4*u+:4]), .buffer(buffer), .load(load), .load_buffer(load_buffer),
          .load_word(load_word), .load_llrs(load_llrs), .main_write(write), .main_level(write_level),
          .main_beat(write_beat), .main_second_half(write_second_half), .main_results(results),
          .main_signs(signs), .finishes(finishes), .word(words[u*WORD_SIZE+:WORD_SIZE]));
    end
  endgenerate

  // ---- The tests
  // Whether a unit delivers a candidate of a level, and that candidate.
  function [WORD_SIZE:0] delivery(
      input [3:0] of_level, input [UNITS-1:0] are_done, input [4*UNITS-1:0] unit_levels,
      input [UNITS*WORD_SIZE-1:0] unit_words);
    integer each_unit;
    begin
      delivery = {1'b0, unit_words[0+:WORD_SIZE]};
      for (each_unit = 0; each_unit < UNITS; each_unit = each_unit + 1)
        if (are_done[each_unit] && unit_levels[4*each_unit+:4] == of_level) delivery = {1'b1, unit_words[each_unit*WORD_SIZE+:WORD_SIZE]};
    end
  endfunction

  //@ each test
  wire [WORD_SIZE:0] delivered_@level@ = delivery(4'd@level@, done, levels, words);
  wire unused_repetitions_@level@ = &delivered_@level@;
  specsc_sign_test #(@test) test_@level@ (
      .clk(clk), .launches(launches && child == @level@ && free != 0),
      .issues_g(advance && joins_job && child == @level@), .issued(issued), .completed(completed),
      .node_is_left(left_nodes[@level@]), .dropped(dropped[@level@]), .arrives(delivered_@level@[WORD_SIZE]),
      .word(delivered_@level@[@SIZE@-1:0]), .signs(signs[@SIZE@+:@SIZE@]), .has_zero(has_zero[@level@]),
      .blocks(blocks[@level@]), .gives_up(given_up[@level@]), .ends(ends[@level@]), .passes(passes[@level@]),
      .verified(verified[@level@]));
  //@ end

  generate
    for (l = 0; l < 16; l = l + 1) begin : at
      if (!CHILD_LEVELS[l]) begin : no_test
        assign {given_up[l], blocks[l]} = 0;
        if (l <= TOP) begin : no_verdict
          assign {ends[l], passes[l], verified[l]} = 0;
        end
      end
    end
  endgenerate

  wire unused_inputs = &{instruction, left_nodes, cancels[0], has_zero};
endmodule

`default_nettype wire
