// One frame's exits, and what an accepted word does.
//
// It follows the frame down the tree, so that each level knows which of its nodes is open.
`default_nettype none

module specsc_checks #(
    parameter TOP = @TOP@,  // the highest level of the vectors
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter [15:0] EXIT_LEVELS = @EXIT_LEVELS@,  // bit l: level l has an exit
    parameter [15:0] TABLE_LEVELS = @TABLE_LEVELS@,  // bit l: it has an exit or a candidate
    parameter ADDRESS_BITS = @ADDRESS_BITS@,  // of the program
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@
) (
    input wire clk,
    input wire rst,

    // See specsc_sequencer.
    input wire [INSTRUCTION_BITS-1:0] instruction,
    input wire                        opening,
    input wire                        grant,
    input wire                        advance,
    input wire                        done,         // an operation's last cycle

    // What the speculative jobs share with the exits.
    output reg  [       2:0] issued_q,     // see specsc_barrier
    output reg  [       2:0] completed_q,
    output reg  [LEVELS-1:0] path,         // bit l: the open node of level l is a right child
    output reg  [     TOP:0] left_nodes,   // bit l: the frame leaves its node of level l
    output wire [     TOP:0] cancels,      // bit l: a word of level l or above is accepted
    input  wire [     TOP:0] verified,     // bit l: a candidate of level l is accepted

    // See specsc_signs.
    output wire [       TOP:0] predicts,
    input  wire [(2<<TOP)-1:0] signs,
    input  wire [       TOP:0] has_zero,
    input  wire [       TOP:0] predicts_zero,

    // The parity search; see specsc_datapath.
    input wire                    searched,
    input wire [             3:0] search_level,
    input wire [             3:0] search_groups,
    input wire [4*(LEVELS-2)-1:0] search_places,
    input wire                    search_doubtful,

    // The accepted word; see specsc_climb and specsc_sequencer.
    output wire                    accepts,
    output wire [             3:0] accepted_level,
    output wire [             3:0] accepted_top,
    output wire [         TOP-1:0] accepted_lefts,
    output wire [         TOP-1:0] accepted_zero_rights,
    output wire [             3:0] accepted_groups,
    output wire [4*(LEVELS-2)-1:0] accepted_places,
    output wire                    jump_now,
    output wire [ADDRESS_BITS-1:0] now_target,
    output wire                    jump_later,
    output wire [ADDRESS_BITS-1:0] later_target,

    // For a bench. Bit l: an exit of level l ends, with this verdict.
    output wire [TOP:0] exit_ends,
    output wire [TOP:0] exit_passes
);
  localparam WORD_BITS = 8 + 2 * TOP;
  localparam FLIP_BITS = 4 + 4 * (LEVELS - 2);

  //@ fields instruction: level stores levels_below feeds is_g checks_node checks_child searches

  // ---- Where the frame is
  reg [LEVELS-1:0] path_q;
  always @* begin : descend
    integer l;
    for (l = 0; l < LEVELS; l = l + 1) path[l] = opening && feeds && {28'd0, level} == l + 1 ? is_g : path_q[l];
    left_nodes = 0;
    if (opening) left_nodes[@below_bits@-1:0] = levels_below;
  end
  always @(posedge clk) begin
    path_q <= path;
    issued_q <= rst || accepts ? 3'd0 : issued_q + {2'd0, advance && !stores};
    completed_q <= rst || accepts ? 3'd0 : completed_q + {2'd0, done};
  end

  wire [TOP:0] exits;
  wire [(TOP+1)*ADDRESS_BITS-1:0] resumes;
  wire [(TOP+1)*WORD_BITS-1:0] words;
  wire [(TOP+1)*FLIP_BITS-1:0] flips;

  // ---- The open node of each level. An early check without a register needs it a cycle sooner.
  //@ each table
  wire [@WORD_BITS@-1:0] frozen_word_@LEVEL@;
  wire [@LANES@-1:0] frozen_@LEVEL@;
  wire is_r1_@LEVEL@;
  assign words[@LEVEL@*WORD_BITS+4+2*TOP+:4] = @LEVEL@;
  specsc_nodes #(@table) nodes_@LEVEL@ (
      .node((@is_direct@ ? path : path_q) >> @LEVEL@), .word(frozen_word_@LEVEL@), .frozen(frozen_@LEVEL@),
      .is_r1(is_r1_@LEVEL@), .resume(resumes[@LEVEL@*ADDRESS_BITS+:ADDRESS_BITS]),
      .top_level(words[@LEVEL@*WORD_BITS+2*TOP+:4]), .lefts(words[@LEVEL@*WORD_BITS+TOP+:TOP]),
      .zero_rights(words[@LEVEL@*WORD_BITS+:TOP]));
  //@ end

  // ---- The exits
  //@ each exit
  specsc_exit #(@exit) exit_@level@ (
      .clk(clk), .asks_plain(opening && checks_node && level == @level@),
      .asks_early(grant && checks_child && {1'b0, level} == @level@ + 1), .asks_parity(grant && searches && level == @level@),
      .issued(issued_q), .completed(completed_q), .node_is_left(left_nodes[@level@]), .cancels(cancels[@level@]),
      .predicts(predicts[@level@]), .signs(signs[@SIZE@+:@SIZE@]), .has_zero(has_zero[@level@]),
      .predicts_zero(predicts_zero[@level@]), .is_r1(is_r1_@level@), .frozen_word(frozen_word_@level@),
      .frozen(frozen_@level@), .searched(searched && search_level == @level@), .search_groups(search_groups),
      .search_places(search_places), .search_doubtful(search_doubtful), .ends(exit_ends[@level@]),
      .passes(exit_passes[@level@]), .accepts(exits[@level@]), .flip_groups(flips[@level@*FLIP_BITS+:4]),
      .flip_places(flips[@level@*FLIP_BITS+4+:FLIP_BITS-4]));
  //@ end
  //@ each table if lacks_exit
  wire unused_frozen_@LEVEL@ = &{frozen_@LEVEL@, is_r1_@LEVEL@};
  assign frozen_word_@LEVEL@ = 0;
  //@ end

  genvar l;
  generate
    for (l = 0; l <= TOP; l = l + 1) begin : at
      if (!EXIT_LEVELS[l]) begin : no_exit
        assign {exits[l], flips[l*FLIP_BITS+:FLIP_BITS], predicts[l], exit_ends[l], exit_passes[l]} = 0;
      end
      if (!TABLE_LEVELS[l]) begin : no_table
        assign {resumes[l*ADDRESS_BITS+:ADDRESS_BITS], words[l*WORD_BITS+:WORD_BITS]} = 0;
      end
    end
  endgenerate

  specsc_accept #(@accept) accept (
      .rst(rst), .exits(exits), .verified(verified), .resumes(resumes), .words(words), .flips(flips),
      .cancels(cancels), .accepts(accepts),
      .accepted_word({accepted_level, accepted_top, accepted_lefts, accepted_zero_rights}),
      .accepted_flips({accepted_places, accepted_groups}), .jump_now(jump_now), .now_target(now_target),
      .jump_later(jump_later), .later_target(later_target));

  // Which of these are used depends on the checks that are built.
  wire unused_inputs = &{
    instruction, grant, checks_node, checks_child, searches, signs, has_zero, predicts_zero, searched,
    search_level, search_groups, search_places, search_doubtful
  };
endmodule

`default_nettype wire
