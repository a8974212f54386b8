// What the frames of one unit share: the LLR memory, the PEs and the leaf circuits.
//
// One beat is issued in a cycle, with the instruction that says what to do with it.
//
//   stage   0         DATA_STAGE   READ_CYCLES        + PE_STAGES
//           address   data         operands, run      write
`default_nettype none

module specsc_datapath #(
    parameter LANES = @LANES@,  // PEs
    parameter LLR_BITS = @LLR_BITS@,
    parameter [127:0] LEVEL_BITS = @LEVEL_BITS@,  // byte l: the width of the LLRs of level l
    parameter FRAMES = @FRAMES@,
    parameter FRAME_BITS = @FRAME_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter SLICE_BITS = @SLICE_BITS@,  // log2 of the beats in which a leaf reads one word
    parameter CLIMB_LEVEL = @CLIMB_LEVEL@,  // words up to this level are built in registers
    parameter PLACE_BITS = @PLACE_BITS@,  // log2 N, less 2
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@,
    parameter DATA_STAGE = @DATA_STAGE@,
    parameter READ_CYCLES = @READ_CYCLES@,
    parameter PE_STAGES = @PE_STAGES@,
    parameter DEPTH = @DEPTH@  // the last stage of any path
) (
    input wire clk,
    input wire rst,

    // The beat in stage 0; see specsc_sequencer.
    input  wire                        issue,
    input  wire [INSTRUCTION_BITS-1:0] instruction,
    input  wire [       BEAT_BITS-1:0] beat,
    input  wire                        is_first,
    input  wire                        is_last,
    input  wire                        in_second_half,
    input  wire                        is_awaited,
    input  wire                        is_bypassed,
    input  wire [      FRAME_BITS-1:0] frame,
    input  wire                        is_outer,        // it reads `outer_a` and `outer_b`
    input  wire [     CLIMB_LEVEL-1:0] climbable,       // bit l: its word may climb beyond level l
    output wire [       BEAT_BITS-1:0] word,            // the word of each half that it reads

    input wire [        FRAMES-1:0] flushes,       // forget this frame's beats
    input wire [LANES*LLR_BITS-1:0] outer_a,       // the channel's or a job's LLRs, in the data stage
    input wire [LANES*LLR_BITS-1:0] outer_b,
    input wire [  FRAMES*LANES-1:0] partial_sums,  // each frame's, with the operands

    // The PEs' results; see specsc_pes.
    output wire                      write,
    output wire [               3:0] write_level,        // of the child that they feed
    output wire [     BEAT_BITS-1:0] write_beat,
    output wire                      write_second_half,
    output wire                      write_is_g,
    output wire [    FRAME_BITS-1:0] write_frame,
    output wire [LANES*LLR_BITS-1:0] results,
    output reg  [         LANES-1:0] signs,
    output wire [         LANES-1:0] zeros,
    output wire [         LANES-1:0] a_larger,
    output wire [         LANES-1:0] tied,

    // For each frame; see specsc_progress. A plan is the inputs of specsc_climb, in their order.
    output wire [                   FRAMES-1:0] finishes,
    output wire [FRAMES*(11+2*CLIMB_LEVEL)-1:0] plans,
    output wire [                   FRAMES-1:0] wakes,
    output wire [                   FRAMES-1:0] dones,

    // The flips of a leaf, and of one that is merged into its g; see specsc_leaves.
    output wire [             3:0] leaf_groups,
    output wire [4*PLACE_BITS-1:0] leaf_places,
    output wire [             3:0] merged_groups,
    output wire [4*PLACE_BITS-1:0] merged_places,

    // The parity search beside an f or a g has ended, with these flips.
    output wire                    searched,
    output wire [  FRAME_BITS-1:0] search_frame,
    output wire [             3:0] search_level,
    output wire [             3:0] search_groups,
    output wire [4*PLACE_BITS-1:0] search_places,
    output wire                    search_doubtful
);
  //@ fields instruction: operation path level feeds is_g hold word_level makes_word takes_signs top_level
  //@ fields instruction: lefts zero_rights on_wide_tree on_small_tree on_merged_tree searches

  // ---- The instruction's fields, as far as each is needed
  wire [3:0] data_level, run_level, run_operation, run_word_level;
  wire [FRAME_BITS-1:0] data_frame, run_frame;
  wire [BEAT_BITS-1:0] run_beat;
  wire data_is_outer, run_feeds, run_is_g, run_is_small, run_is_first, run_second_half;
  wire write_feeds, write_is_first;
  wire [DEPTH:0] valid;
  specsc_cut #(.WIDTH(5 + FRAME_BITS), .STAGES(DATA_STAGE)) to_data (
      .clk(clk), .in({level, frame, is_outer}), .out({data_level, data_frame, data_is_outer}));
  specsc_cut #(.WIDTH(4 + FRAME_BITS), .STAGES(READ_CYCLES - DATA_STAGE)) data_to_run (
      .clk(clk), .in({data_level, data_frame}), .out({run_level, run_frame}));
  specsc_cut #(.WIDTH(13 + BEAT_BITS), .STAGES(READ_CYCLES)) to_run (
      .clk(clk), .in({operation, word_level, feeds, is_g, on_small_tree, is_first, in_second_half, beat}),
      .out({run_operation, run_word_level, run_feeds, run_is_g, run_is_small, run_is_first, run_second_half, run_beat}));
  specsc_cut #(.WIDTH(8 + BEAT_BITS + FRAME_BITS), .STAGES(PE_STAGES)) run_to_write (
      .clk(clk), .in({run_word_level, run_feeds, run_is_g, run_is_first, run_second_half, run_beat, run_frame}),
      .out({write_level, write_feeds, write_is_g, write_is_first, write_second_half, write_beat, write_frame}));
  assign write = valid[READ_CYCLES+PE_STAGES] && write_feeds;

  specsc_progress #(@progress) progress (
      .clk(clk), .rst(rst), .issue(issue), .frame(frame), .path(path), .hold(hold), .is_last(is_last),
      .is_awaited(is_awaited), .is_bypassed(is_bypassed), .makes_word(makes_word),
      .plan({on_wide_tree || on_small_tree, on_merged_tree, takes_signs, word_level, top_level,
             lefts[CLIMB_LEVEL-1:0] & climbable, zero_rights[CLIMB_LEVEL-1:0] & climbable}),
      .flushes(flushes), .valid(valid), .finishes(finishes), .plans(plans), .wakes(wakes), .dones(dones));

  // ---- The operands
  wire [LANES*LLR_BITS-1:0] a, b;
  assign word = on_wide_tree ? beat >> SLICE_BITS : beat;
  specsc_operands #(@operands) operands (
      .clk(clk), .address_level(level), .address_word(word), .address_frame(frame),
      .data_level(data_level), .data_frame(data_frame), .data_is_outer(data_is_outer),
      .outer_a(outer_a), .outer_b(outer_b), .a(a), .b(b), .write(write), .write_level(write_level),
      .write_beat(write_beat), .write_second_half(write_second_half), .write_frame(write_frame),
      .results(results));

  // ---- f and g
  wire [FRAME_BITS-1:0] run_slot = FRAMES > 1 ? run_frame : {FRAME_BITS{1'b0}};
  wire [4:0] result_bits = LEVEL_BITS[8*run_word_level+:5];
  wire [LANES-1:0] left = partial_sums[run_slot*LANES+:LANES];
  //@ each pes
  specsc_pes #(@pes) pes (
      .clk(clk), .is_g(run_is_g), .result_bits(result_bits), .a(a), .b(b), .left(left),
      .results(results), .zeros(zeros), .a_larger(a_larger), .tied(tied));
  //@ else
  wire unused_without_pes = &{result_bits, left, a, b};
  assign {results, zeros, a_larger, tied} = 0;
  //@ end
  always @* begin : take_signs
    integer i;
    for (i = 0; i < LANES; i = i + 1) signs[i] = results[(i+1)*LLR_BITS-1];
  end

  // ---- Leaves
  //@ each leaves
  wire unused_doubt;
  specsc_leaves #(@leaves) leaves (
      .clk(clk), .a(a[@OFFERED@*LLR_BITS-1:0]), .b(b[@OFFERED@*LLR_BITS-1:0]), .level(run_level),
      .beat(run_beat), .is_first(run_is_first), .operation(run_operation),
      .is_small(valid[READ_CYCLES] && run_is_small), .flip_groups(leaf_groups),
      .flip_places(leaf_places), .doubtful(unused_doubt));
  //@ else
  wire unused_without_leaves = &{run_level, run_operation, run_is_small};
  assign {leaf_groups, leaf_places} = 0;
  //@ end

  //@ each merged_leaf
  specsc_merged_leaf #(@merged_leaf) merged_leaf (
      .clk(clk), .llrs(results[@LANES@*LLR_BITS-1:0]), .level(write_level), .beat(write_beat),
      .is_first(write_is_first), .flip_groups(merged_groups), .flip_places(merged_places));
  //@ else
  wire unused_without_merged_leaf = write_is_first;
  assign {merged_groups, merged_places} = 0;
  //@ end

  // ---- The search of `tree_parity`. It outlives a flush, which can come from a node inside its own.
  //@ each search
  specsc_leaves #(@search) search (
      .clk(clk), .a(a[@OFFERED@*LLR_BITS-1:0]), .b(b[@OFFERED@*LLR_BITS-1:0]), .level(run_level),
      .beat(run_beat), .is_first(run_is_first), .operation(run_operation), .is_small(1'b0),
      .flip_groups(search_groups), .flip_places(search_places), .doubtful(search_doubtful));
  specsc_valid #(.STAGES(READ_CYCLES + @stages@)) search_valid (
      .clk(clk), .rst(rst), .in(issue && searches && is_last), .out(searched));
  specsc_cut #(.WIDTH(4 + FRAME_BITS), .STAGES(@stages@)) beside_search (
      .clk(clk), .in({run_level, run_frame}), .out({search_level, search_frame}));
  //@ else
  assign {searched, search_frame, search_level, search_groups, search_places, search_doubtful} = 0;
  //@ end

  wire unused_fields = &{instruction, lefts, zero_rights, searches, valid};
endmodule

`default_nettype wire
