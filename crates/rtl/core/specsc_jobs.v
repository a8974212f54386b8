// Right-branch speculation: gives out the units, and tests each level's candidate by its signs.
`include "specsc_config.vh"
module specsc_jobs #(
    parameter LEVEL = 3
) (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    // The main unit's state; see specsc_checks.
    input wire [`SPECSC_INSTRUCTION] instruction,
    input wire                       opening,
    input wire                       advance,
    input wire [                2:0] issued,
    input wire [                2:0] completed,
    input wire [ `SPECSC_LEVELS-1:0] path,
    input wire [            LEVEL:0] closes,
    input wire [            LEVEL:0] cancels,
    input wire [     (2<<LEVEL)-1:0] signs,
    input wire [            LEVEL:0] has_zero,

    // The LLRs that it writes.
    input wire [         `SPECSC_BUFFER_BITS-1:0] buffer,
    input wire [`SPECSC_LOAD]                     load,
    input wire                                    write,
    input wire [`SPECSC_TAG]                      writing,
    input wire [`SPECSC_PES*`SPECSC_LLR_BITS-1:0] results,

    output wire           blocked,
    output wire [LEVEL:0] ends,      // by the candidate's level: its test, with this verdict
    output wire [LEVEL:0] passes,
    output wire [LEVEL:0] verified   // `SPECSC_COMMIT_CYCLES later
);
  /* verilator lint_off WIDTH */
  localparam UNITS = `SPECSC_UNITS;
  localparam WORD = 1 << `SPECSC_BRANCH_CLIMB_LEVEL;
  localparam [15:0] BRANCH_LEVELS = `SPECSC_BRANCH_LEVELS;
  localparam RACES = `SPECSC_LATE == `SPECSC_LATE_RACE;

  wire [3:0] child = instruction[`SPECSC_LEVEL] - 1'b1;
  wire launches = opening && instruction[`SPECSC_LAUNCH];
  wire [15:0] given_up, blocks;
  wire [15:0] dropped = cancels >> 1;
  wire [UNITS-1:0] free, done;
  wire [UNITS-1:0] chosen = launches ? free & ~(free - 1'b1) : 0;
  wire [4*UNITS-1:0] levels;
  wire [UNITS*WORD-1:0] words;
  assign blocked = blocks != 0;

  genvar u, l;
  generate
    for (u = 0; u < UNITS; u = u + 1) begin : unit
      reg busy_q, done_q;
      reg [3:0] level_q;
      wire [3:0] level = chosen[u] ? child : level_q;
      wire is_cancelled = rst || ((busy_q || chosen[u]) && dropped[level]);
      wire stop = is_cancelled || (busy_q && given_up[level_q]);
      wire is_settled, start, finishes;
      assign {free[u], done[u], levels[4*u+:4]} = {!busy_q || given_up[level_q], done_q, level_q};

      // The first of the dispatch cycles reads the job's first instruction.
      specsc_settle settle (clk, chosen[u], busy_q && given_up[level_q], is_cancelled, issued, completed, is_settled);
      reg  [`SPECSC_DISPATCH_CYCLES-1:0] dispatch_q;
      wire [`SPECSC_DISPATCH_CYCLES-1:0] dispatch = (stop ? 0 : dispatch_q) | is_settled;
      assign start = dispatch[`SPECSC_DISPATCH_CYCLES-1] && !is_cancelled;
      always @(posedge clk) begin
        dispatch_q <= is_cancelled ? 0 : dispatch << 1;
        busy_q <= !is_cancelled && (chosen[u] || (busy_q && !stop && !finishes));
        done_q <= finishes && !stop;
        level_q <= level;
      end

      wire [`SPECSC_PC] entry, after;
      specsc_branches branches (.level(level), .path(path), .entry(entry), .after(after));
      specsc_job #(.LEVEL(LEVEL)) job (
          .clk(clk), .rst(rst), .start(start), .stop(stop), .entry(entry), .after(after),
          .level(level_q), .buffer(buffer), .load(load), .write(write), .writing(writing),
          .results(results), .main_signs(signs), .finishes(finishes), .word(words[u*WORD+:WORD]));
    end

    for (l = 0; l < 16; l = l + 1) begin : at
      if (BRANCH_LEVELS[l]) begin : test
        localparam SIZE = 1 << l;
        localparam STAGES = (SIZE - 1) / (2 * `SPECSC_PES) + `SPECSC_VERIFY_STAGES(l);
        localparam IN_TREE = STAGES > 2 ? 2 : STAGES;
        localparam LENGTH = STAGES + `SPECSC_COMMIT_CYCLES;

        reg arrives;
        reg [SIZE-1:0] candidate_q, candidate;
        integer i;
        always @* begin
          {arrives, candidate} = {1'b0, candidate_q};
          for (i = 0; i < UNITS; i = i + 1)
            if (done[i] && levels[4*i+:4] == l) {arrives, candidate} = {1'b1, words[i*WORD+:SIZE]};
        end

        reg is_open_q, has_candidate_q, joins_q, is_joined_q, has_g_q, is_tested_q;
        wire gets_g;
        wire leaves = RACES && is_joined_q && closes[l];
        wire has_candidate = has_candidate_q || arrives;
        wire abandons = `SPECSC_LATE == `SPECSC_LATE_ABANDON && gets_g && !has_candidate;
        wire begins = is_open_q && has_candidate && (has_g_q || gets_g) && !is_tested_q && !leaves;
        wire opens = launches && child == l && free != 0;
        wire joins = advance && instruction[`SPECSC_JOIN] && child == l;
        wire is_over = dropped[l] || given_up[l] || verified[l] || (ends[l] && !passes[l]);
        specsc_settle settle (clk, joins_q, 1'b0, is_over, issued, completed, gets_g);
        assign given_up[l] = is_open_q && (leaves || abandons);
        assign blocks[l] = !RACES && is_joined_q && !abandons;

        wire differs, commits;
        specsc_any #(SIZE, IN_TREE) any_difference (clk, candidate ^ signs[SIZE+:SIZE], differs);
        specsc_cut #(1, `SPECSC_COMMIT_CYCLES) commit (clk, passes[l], commits);
        reg  [LENGTH:0] valid_q;
        wire [LENGTH:0] valid = (leaves ? 0 : valid_q) | begins;
        assign {ends[l], passes[l]} = {valid[STAGES], !differs && !has_zero[l]};
        assign verified[l] = valid[LENGTH] && commits;

        always @(posedge clk) begin
          candidate_q <= candidate;
          valid_q <= is_over ? 0 : valid << 1;
          is_open_q <= !dropped[l] && (opens || (is_open_q && !is_over));
          {has_candidate_q, joins_q, is_joined_q, has_g_q, is_tested_q} <=
              // Behind an R0 left child, one instruction both launches and joins.
              opens && !dropped[l] ? {1'b0, joins, joins, 2'b00} : is_over || !is_open_q ? 0
              : {has_candidate, joins, is_joined_q || joins, has_g_q || gets_g, is_tested_q || begins};
        end
      end else begin : none
        assign {given_up[l], blocks[l]} = 0;
        if (l <= LEVEL) begin : within_word
          assign {ends[l], passes[l], verified[l]} = 0;
        end
      end
    end
  endgenerate
endmodule
