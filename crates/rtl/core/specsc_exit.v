// The exits of one level: `syndrome`, early or not, and `tree_parity`, on one codeword check.
//
// Beat j works out word j of u = x F, from the words of x whose index covers j, and looks for a
// frozen bit that is set.
//
//   asks_plain   - _ _ _ _     a check of two beats and one stage, with COMMIT_CYCLES = 1, when no
//   beat         0 1           operation is under way
//   ends         _ _ - _ _
//   accepts      _ _ _ - _
`default_nettype none

module specsc_exit #(
    parameter SIZE              = 2,  // of a node
    parameter LANES             = 2,  // the bits that it checks in one beat
    parameter WORD_BITS         = 1,  // log2 of its beats, and at least 1
    parameter PLACE_BITS        = 1,  // log2 N, less 2
    parameter IS_EARLY          = 0,  // 1: this level has early checks
    parameter SEARCH_CYCLES     = 0,  // from the start of a parity search to its check; 0 for none
    parameter PREDICTION_STAGES = 0,  // registers behind the prediction of an early check,
    parameter GATHER_STAGES     = 0,  // before the transform,
    parameter OR_STAGES         = 0,  // within the final OR,
    parameter HOLD_STAGES       = 0,  // and behind it
    parameter OR_CHUNK          = 2,  // see specsc_any
    parameter COMMIT_CYCLES     = 0   // from the verdict until the word is taken
) (
    input wire clk,

    // An instruction asks for a check. It starts once the operations before it are complete.
    input wire       asks_plain,
    input wire       asks_early,
    input wire       asks_parity,
    input wire [2:0] issued,       // see specsc_barrier
    input wire [2:0] completed,
    input wire       node_is_left, // the frame has gone on to another node
    input wire       cancels,      // a word is accepted at this level or above

    // The word; see specsc_signs.
    output wire            predicts,       // an early check starts
    input  wire [SIZE-1:0] signs,
    input  wire            has_zero,
    input  wire            predicts_zero,

    // The node; see specsc_nodes.
    input  wire                 is_r1,        // it has no frozen bit, so that an early check passes
    output wire [WORD_BITS-1:0] frozen_word,
    input  wire [    LANES-1:0] frozen,

    // The result of the parity search; see specsc_leaves.
    input wire                    searched,
    input wire [             3:0] search_groups,
    input wire [4*PLACE_BITS-1:0] search_places,
    input wire                    search_doubtful,

    output wire                    ends,         // a check ends, with the verdict `passes`
    output wire                    passes,
    output wire                    accepts,      // COMMIT_CYCLES later: the word is the signs with these flips
    output wire [             3:0] flip_groups,
    output wire [4*PLACE_BITS-1:0] flip_places
);
  localparam BEATS = SIZE / LANES;
  localparam STAGES = PREDICTION_STAGES + GATHER_STAGES + OR_STAGES + HOLD_STAGES;
  localparam HAS_PARITY = SEARCH_CYCLES > 0 ? 1 : 0;

  // ---- The start of a check on the signs
  wire starts_signs, was_early;
  wire is_early = IS_EARLY && (asks_early || (was_early && !asks_plain));
  specsc_cut #(.WIDTH(1), .STAGES(IS_EARLY)) early_flag (
      .clk(clk), .in(IS_EARLY ? is_early : 1'b0), .out(was_early));
  specsc_barrier barrier (
      .clk(clk), .request(asks_plain || asks_early), .forgets(node_is_left), .cancels(cancels),
      .issued(issued), .completed(completed), .go(starts_signs));
  assign predicts = starts_signs && is_early;

  // ---- The start of one on a search's result, which waits here for its cycle
  wire starts_parity, has_flips;
  wire [3:0] groups;
  reg [4*PLACE_BITS-1:0] places;
  generate
    if (HAS_PARITY) begin : parity
      localparam BITS = $clog2(SEARCH_CYCLES + 1);
      localparam RANK_BITS = SIZE > 8 ? $clog2(SIZE) - 2 : 1;
      wire search_starts;
      specsc_barrier search_barrier (
          .clk(clk), .request(asks_parity), .forgets(node_is_left), .cancels(cancels),
          .issued(issued), .completed(completed), .go(search_starts));

      reg [BITS-1:0] cycles_left_q;
      reg [3:0] groups_q;
      reg [4*RANK_BITS-1:0] places_q;
      reg has_flips_q;
      always @(posedge clk) begin : keep
        integer g;
        if (cancels || node_is_left) cycles_left_q <= 0;
        else if (search_starts) cycles_left_q <= SEARCH_CYCLES[BITS-1:0];
        else if (cycles_left_q != 0) cycles_left_q <= cycles_left_q - 1'b1;
        has_flips_q <= searched ? !search_doubtful && search_groups != 0 : has_flips_q && !asks_parity;
        if (searched) groups_q <= search_groups;
        for (g = 0; g < 4; g = g + 1)
          if (searched) places_q[g*RANK_BITS+:RANK_BITS] <= search_places[g*PLACE_BITS+:RANK_BITS];
      end
      always @* begin : widen
        integer g;
        places = 0;
        for (g = 0; g < 4; g = g + 1) places[g*PLACE_BITS+:RANK_BITS] = places_q[g*RANK_BITS+:RANK_BITS];
      end
      assign {starts_parity, has_flips, groups} = {cycles_left_q == 1 && !node_is_left, has_flips_q, groups_q};
    end else begin : no_parity
      wire unused_search = &{asks_parity, searched, search_groups, search_doubtful};
      assign {starts_parity, has_flips, groups} = 0;
      always @* places = search_places & {4 * PLACE_BITS{1'b0}};
    end
  endgenerate

  // ---- The beats
  localparam COUNTS = BEATS > 1 ? 1 : 0;
  localparam [31:0] LAST_BEAT = BEATS - 1;
  wire starts = starts_signs || starts_parity;
  wire continues, was_parity;
  wire [WORD_BITS-1:0] next_beat;
  wire is_running = starts || (continues && !node_is_left);
  wire is_parity = starts ? starts_parity : was_parity;
  wire [WORD_BITS-1:0] beat = starts ? {WORD_BITS{1'b0}} : next_beat;
  wire is_last = beat == LAST_BEAT[WORD_BITS-1:0];
  generate
    if (COUNTS) begin : counter
      reg continues_q;
      reg [WORD_BITS-1:0] beat_q;
      always @(posedge clk) {continues_q, beat_q} <= {is_running && !is_last && !cancels, beat + 1'b1};
      assign {continues, next_beat} = {continues_q, beat_q};
    end else begin : one_beat
      assign {continues, next_beat} = 0;
    end
    if (COUNTS && HAS_PARITY) begin : kind
      specsc_cut #(.WIDTH(1), .STAGES(1)) flag (.clk(clk), .in(is_parity), .out(was_parity));
    end else begin : one_kind
      assign was_parity = 1'b0;
    end
  endgenerate

  // ---- The transform across the words, with the flips of a search
  wire [WORD_BITS-1:0] gathered_beat;
  wire gathers_parity;
  specsc_cut #(.WIDTH(WORD_BITS), .STAGES(COUNTS * PREDICTION_STAGES)) beat_to_gather (
      .clk(clk), .in(beat), .out(gathered_beat));
  specsc_cut #(.WIDTH(1), .STAGES(HAS_PARITY * PREDICTION_STAGES)) parity_to_gather (
      .clk(clk), .in(is_parity), .out(gathers_parity));

  reg [LANES-1:0] gathered;
  always @* begin : gather
    integer i, lane;
    reg [31:0] covered, position;
    covered = {{32 - WORD_BITS{1'b0}}, gathered_beat};
    gathered = 0;
    for (i = 0; i < BEATS; i = i + 1)
      if ((i & covered) == covered) gathered = gathered ^ signs[i*LANES+:LANES];
    for (i = 0; i < HAS_PARITY * (SIZE < 4 ? SIZE : 4); i = i + 1) begin
      position = {{30 - PLACE_BITS{1'b0}}, places[i*PLACE_BITS+:PLACE_BITS], 2'b00};
      for (lane = i; lane < LANES; lane = lane + 4)
        gathered[lane] = gathered[lane] ^ (gathers_parity && groups[i]
            && position % LANES / 4 == lane / 4 && (position / LANES & covered) == covered);
    end
  end

  // ---- The transform within the word, and the search for a frozen bit that is set
  wire [LANES-1:0] word, transformed;
  wire beat_fails, failed_before, is_first, fails;
  specsc_cut #(.WIDTH(LANES), .STAGES(GATHER_STAGES)) word_cut (.clk(clk), .in(gathered), .out(word));
  specsc_cut #(.WIDTH(WORD_BITS), .STAGES(COUNTS * GATHER_STAGES)) beat_to_transform (
      .clk(clk), .in(gathered_beat), .out(frozen_word));
  specsc_transform #(.SIZE(LANES)) transform (.in(word), .out(transformed));
  specsc_any #(.WIDTH(LANES), .CHUNK(OR_CHUNK), .STAGES(OR_STAGES)) any_frozen (
      .clk(clk), .bits(transformed & frozen), .any(beat_fails));
  specsc_cut #(.WIDTH(1), .STAGES(COUNTS * OR_STAGES)) first_flag (
      .clk(clk), .in(frozen_word == 0), .out(is_first));
  wire failed = beat_fails || (!is_first && failed_before);
  specsc_cut #(.WIDTH(1), .STAGES(COUNTS)) failure_flag (
      .clk(clk), .in(COUNTS ? failed : 1'b0), .out(failed_before));
  specsc_cut #(.WIDTH(1), .STAGES(HOLD_STAGES)) hold (.clk(clk), .in(failed), .out(fails));

  // ---- The verdict. A token follows the last beat to it, and on to the commit.
  wire ends_parity, commits, commits_parity;
  wire [STAGES+COMMIT_CYCLES:0] token;
  specsc_cut #(.WIDTH(1), .STAGES(HAS_PARITY * STAGES)) parity_to_verdict (
      .clk(clk), .in(is_parity), .out(ends_parity));
  assign passes = ends_parity ? !fails && !has_zero && has_flips
      : is_early ? is_r1 || (!fails && !predicts_zero) : !fails && !has_zero;
  specsc_cut #(.WIDTH(1), .STAGES(COMMIT_CYCLES)) commit (.clk(clk), .in(passes), .out(commits));
  specsc_cut #(.WIDTH(1), .STAGES(HAS_PARITY * COMMIT_CYCLES)) parity_to_commit (
      .clk(clk), .in(ends_parity), .out(commits_parity));
  specsc_token #(.STAGES(STAGES + COMMIT_CYCLES)) token_line (
      .clk(clk), .enters(is_running && is_last), .forgets(node_is_left), .flushes(cancels), .at(token));

  wire unused_stages = &token;
  assign ends = token[STAGES];
  assign accepts = token[STAGES+COMMIT_CYCLES] && commits;
  assign {flip_places, flip_groups} = commits_parity ? {places, groups} : {4 * PLACE_BITS + 4{1'b0}};
endmodule

`default_nettype wire
