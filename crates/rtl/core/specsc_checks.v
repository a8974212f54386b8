// One frame's exits, and what an accepted word does: the outermost wins, and the frame jumps.
`include "specsc_config.vh"
module specsc_checks #(
    parameter LEVEL = 3
) (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input wire [`SPECSC_INSTRUCTION] instruction,
    input wire                       opening,
    input wire                       granted,  // its first beat is issued
    input wire                       advance,
    input wire                       done,

    // What the right-branch jobs share with the exits.
    output reg  [               2:0] issued_q,
    output reg  [               2:0] completed_q,
    output reg  [`SPECSC_LEVELS-1:0] path,      // bit l: the open node of level l is a right child
    output wire [           LEVEL:0] closes,    // the frame leaves its node of level l
    output wire [           LEVEL:0] cancels,   // a word of level l or above is accepted
    input  wire [           LEVEL:0] verified,  // a candidate of level l is accepted

    output wire [       LEVEL:0] predicts,
    input  wire [(2<<LEVEL)-1:0] signs,
    input  wire [       LEVEL:0] has_zero,
    input  wire [       LEVEL:0] predicts_zero,

    input wire                 searched,
    input wire [          3:0] search_level,
    input wire [`SPECSC_FLIPS] search_flips,
    input wire                 search_doubtful,

    output wire                       accepts,
    output wire [`SPECSC_INSTRUCTION] accepted,  // how its word climbs
    output wire [`SPECSC_FLIPS]       accepted_flips,
    output wire                       jump_now,
    output wire [`SPECSC_PC]          now_target,
    output wire                       jump_later,
    output wire [`SPECSC_PC]          later_target,
    output wire [           LEVEL:0]  exit_ends,  // for the bench: verdicts, and whose they are
    output wire [           LEVEL:0]  exit_passes,
    output wire [           LEVEL:0]  exit_is_parity
);
  /* verilator lint_off WIDTH */
  localparam N = `SPECSC_LEVELS;
  localparam [15:0] EXIT_LEVELS = `SPECSC_EXIT_LEVELS, EARLY_LEVELS = `SPECSC_EARLY_LEVELS;
  localparam [15:0] BRANCH_LEVELS = `SPECSC_BRANCH_LEVELS;

  wire [3:0] level = instruction[`SPECSC_LEVEL];
  wire [LEVEL:0] below = instruction[`SPECSC_BELOW];
  wire stores = instruction[`SPECSC_STORES];

  reg [N-1:0] path_q;
  integer i;
  always @*
    for (i = 0; i < N; i = i + 1)
      path[i] = opening && instruction[`SPECSC_FEEDS] && level == i + 1 ? instruction[`SPECSC_IS_G] : path_q[i];

  always @(posedge clk) begin
    path_q <= path;
    issued_q <= rst || accepts ? 3'd0 : issued_q + (advance && !stores);
    completed_q <= rst || accepts ? 3'd0 : completed_q + done;
  end

  wire [LEVEL:0] taken;
  genvar l;
  generate
    for (l = 0; l <= LEVEL; l = l + 1) begin : at
      localparam SIZE = 1 << l;
      localparam LANES = SIZE < 2 * `SPECSC_PES ? SIZE : 2 * `SPECSC_PES;
      wire exits, is_certain;
      wire [`SPECSC_PC] resume;
      wire [`SPECSC_INSTRUCTION] climb;
      wire [`SPECSC_FLIPS] flips;
      wire [N-1:0] frozen_word;
      wire [LANES-1:0] frozen;
      // An early check without a register needs its node in the cycle in which it is named.
      wire [N-1:0] node = (EARLY_LEVELS[l] && `SPECSC_SYNDROME_STAGES(l) == 0 ? path : path_q) >> l;
      specsc_nodes #(.LEVEL(l), .LANES(LANES)) nodes (
          .node(node), .word(frozen_word), .frozen(frozen), .is_certain(is_certain),
          .resume(resume), .climb(climb));

      if (EXIT_LEVELS[l]) begin : checked
        specsc_exit #(.LEVEL(l)) check (
            .clk(clk),
            .arms_plain(opening && instruction[`SPECSC_SYNDROME] && level == l),
            .arms_early(granted && instruction[`SPECSC_EARLY] && level == l + 1),
            .arms_parity(granted && instruction[`SPECSC_PARITY] && level == l),
            .issued(issued_q), .completed(completed_q), .closes(closes[l]), .cancels(cancels[l]),
            .predicts(predicts[l]), .signs(signs[SIZE+:SIZE]), .has_zero(has_zero[l]),
            .predicts_zero(predicts_zero[l]), .is_certain(is_certain),
            .frozen_word(frozen_word), .frozen(frozen),
            .searched(searched && search_level == l), .search_flips(search_flips),
            .search_doubtful(search_doubtful), .ends(exit_ends[l]), .passes(exit_passes[l]),
            .ends_parity(exit_is_parity[l]), .accepts(exits), .flips(flips));
      end else begin : unchecked
        assign {exits, flips, frozen_word, predicts[l], exit_ends[l], exit_passes[l], exit_is_parity[l]} = 0;
      end
      wire is_verified = BRANCH_LEVELS[l] && verified[l];
      assign taken[l] = exits || is_verified;
      // The end of the frame pays no flush, and a frame that waited has nothing to drop.
      wire is_prompt = `SPECSC_FLUSH_CYCLES == 0 || l == N
          || (is_verified && `SPECSC_LATE != `SPECSC_LATE_RACE);
      assign closes[l] = opening && below[l];
    end

    for (l = LEVEL; l >= 0; l = l - 1) begin : outermost
      localparam ALL = 1 + 2 * `SPECSC_PC_BITS + `SPECSC_INSTRUCTION_BITS + 4 * N + 4;
      wire [ALL-1:0] above;
      wire [ALL-1:0] own = {
        at[l].is_prompt,
        at[l].is_prompt ? at[l].resume : {`SPECSC_PC_BITS{1'b0}},
        at[l].is_prompt ? {`SPECSC_PC_BITS{1'b0}} : at[l].resume,
        at[l].climb, at[l].exits ? at[l].flips : {4 * N + 4{1'b0}}};
      if (l == LEVEL) begin : top
        assign above = 0;
      end else begin : inner
        assign above = outermost[l+1].chosen;
      end
      wire [ALL-1:0] chosen = above | (taken >> l == 1 ? own : {ALL{1'b0}});
      assign cancels[l] = rst || taken >> l != 0;
    end
  endgenerate

  assign {jump_now, now_target, later_target, accepted, accepted_flips} = outermost[0].chosen;
  assign accepts = taken != 0;
  assign jump_later = accepts && !jump_now;
endmodule
