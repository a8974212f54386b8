// The exits of one level: `syndrome`, early or not, and `tree_parity`, on one codeword check.
//
// Beat j works out word j of u = x F, from the words of x whose index covers j, and looks for a
// frozen bit that is set. Its registers go after the prediction of an early check, in the final OR,
// and before the transform, in that order.
`include "specsc_config.vh"
module specsc_exit #(
    parameter LEVEL = 1
) (
    /* verilator lint_off UNUSED */
    input wire clk,

    input wire       arms_plain,
    input wire       arms_early,
    input wire       arms_parity,
    input wire [2:0] issued,
    input wire [2:0] completed,
    input wire       closes,   // the frame has left the node
    input wire       cancels,  // a word is accepted here or above

    output wire                  predicts,
    input  wire [(1<<LEVEL)-1:0] signs,
    input  wire                  has_zero,
    input  wire                  predicts_zero,
    input  wire                  is_certain,  // an R1 child

    output wire [`SPECSC_LEVELS-1:0] frozen_word,  // the index of `frozen`
    input  wire [(1<<LEVEL<2*`SPECSC_PES?1<<LEVEL : 2*`SPECSC_PES)-1:0] frozen,

    input wire                 searched,
    input wire [`SPECSC_FLIPS] search_flips,
    input wire                 search_doubtful,

    output wire                 ends,  // with this verdict, of a parity exit or not
    output wire                 passes,
    output wire                 ends_parity,
    output wire                 accepts,  // `SPECSC_COMMIT_CYCLES later
    output wire [`SPECSC_FLIPS] flips
);
  /* verilator lint_off WIDTH */
  localparam N = `SPECSC_LEVELS;
  localparam SIZE = 1 << LEVEL;
  localparam LANES = SIZE < 2 * `SPECSC_PES ? SIZE : 2 * `SPECSC_PES;
  localparam BEATS = SIZE / LANES;
  localparam [15:0] EARLY_LEVELS = `SPECSC_EARLY_LEVELS, PARITY_LEVELS = `SPECSC_PARITY_LEVELS;
  localparam STAGES = `SPECSC_SYNDROME_STAGES(LEVEL);
  localparam PREDICTION = EARLY_LEVELS[LEVEL] && STAGES > 0 ? 1 : 0;
  localparam IN_OR = STAGES > PREDICTION ? 1 : 0;
  localparam GATHER = STAGES > PREDICTION + 1 ? 1 : 0;
  localparam LENGTH = STAGES + `SPECSC_COMMIT_CYCLES;

  wire starts_signs, starts_parity;
  reg is_early_q;
  wire is_early = EARLY_LEVELS[LEVEL] && (arms_early || (is_early_q && !arms_plain));
  always @(posedge clk) is_early_q <= is_early;
  specsc_settle settle (clk, arms_plain || arms_early, closes, cancels, issued, completed, starts_signs);
  assign predicts = starts_signs && is_early;

  // The search's result waits here for the cycle in which the model has it.
  reg [`SPECSC_FLIPS] flips_q;
  reg is_found_q;
  generate
    if (PARITY_LEVELS[LEVEL]) begin : parity
      localparam CYCLES = `SPECSC_READ_CYCLES + BEATS + `SPECSC_PARITY_STAGES(LEVEL);
      reg [$clog2(CYCLES+1)-1:0] left_q;
      wire begins;
      specsc_settle settle (clk, arms_parity, closes, cancels, issued, completed, begins);
      assign starts_parity = left_q == 1 && !closes;
      always @(posedge clk) begin
        left_q <= cancels || closes ? 0 : begins ? CYCLES : left_q - (left_q != 0);
        if (searched) flips_q <= search_flips & {{4{{N{1'b1}} >> (N - LEVEL)}}, 4'hf};
        is_found_q <= searched ? !search_doubtful && search_flips[3:0] != 0 : is_found_q && !arms_parity;
      end
    end else begin : no_parity
      assign starts_parity = 1'b0;
      always @(posedge clk) {flips_q, is_found_q} <= 0;
    end
  endgenerate

  reg [N-1:0] beat_q;
  reg continues_q, is_parity_q;
  wire starts = starts_signs || starts_parity;
  wire is_running = starts || (BEATS > 1 && continues_q && !closes);
  wire is_parity = PARITY_LEVELS[LEVEL] && (starts ? starts_parity : is_parity_q);
  wire [N-1:0] beat = starts || BEATS == 1 ? 0 : beat_q % BEATS;
  always @(posedge clk) begin
    continues_q <= is_running && beat != BEATS - 1 && !cancels;
    {beat_q, is_parity_q} <= {beat + 1'b1, is_parity};
  end

  wire [N-1:0] gathered_beat;
  wire gathers_parity;
  specsc_cut #(N + 1, PREDICTION) predicted (clk, {is_parity, beat}, {gathers_parity, gathered_beat});

  reg [LANES-1:0] gathered;
  always @* begin : gather
    integer i, lane;
    reg [N-1:0] position;
    gathered = 0;
    for (i = 0; i < BEATS; i = i + 1)
      if ((i & gathered_beat) == gathered_beat) gathered = gathered ^ signs[i*LANES+:LANES];
    if (PARITY_LEVELS[LEVEL])
      for (i = 0; i < (SIZE < 4 ? SIZE : 4); i = i + 1) begin
        position = flips_q[4+i*N+:N];
        for (lane = i; lane < LANES; lane = lane + 4)
          gathered[lane] = gathered[lane] ^ (gathers_parity && flips_q[i] && position % LANES / 4 == lane / 4
              && (position / LANES & gathered_beat) == gathered_beat);
      end
  end

  wire [LANES-1:0] word, transformed;
  specsc_cut #(LANES + N, GATHER) gathered_cut (clk, {gathered_beat, gathered}, {frozen_word, word});
  specsc_transform #(LANES) transform (word, transformed);

  wire beat_fails, is_first, fails, commits_parity;
  reg failed_q;
  specsc_any #(LANES, IN_OR) any_frozen (clk, transformed & frozen, beat_fails);
  specsc_cut #(1, IN_OR) first (clk, frozen_word == 0, is_first);
  wire failed = beat_fails || (BEATS > 1 && !is_first && failed_q);
  always @(posedge clk) failed_q <= failed;
  specsc_cut #(1, STAGES - PREDICTION - GATHER - IN_OR) after (clk, failed, fails);
  specsc_cut #(1, STAGES) beside (clk, is_parity, ends_parity);

  assign passes = ends_parity ? !fails && !has_zero && is_found_q
      : is_early ? is_certain || (!fails && !predicts_zero) : !fails && !has_zero;
  wire commits;
  specsc_cut #(2, `SPECSC_COMMIT_CYCLES) commit (clk, {passes, ends_parity}, {commits, commits_parity});

  // A valid bit follows the last beat, through the verdict to the commit.
  reg  [LENGTH:0] valid_q;
  wire [LENGTH:0] valid = (closes ? 0 : valid_q) | (is_running && beat == BEATS - 1);
  always @(posedge clk) valid_q <= cancels ? 0 : valid << 1;

  assign ends = valid[STAGES];
  assign accepts = valid[LENGTH] && commits;
  assign flips = commits_parity ? flips_q : 0;
endmodule
