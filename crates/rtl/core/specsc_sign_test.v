// The candidate for the right child of one level: keeps it, and tests it by the signs of g.
//
// The test starts when both the candidate and the result of g are there. Until then the main unit
// waits, gives a late candidate up, or races it by decoding the child itself.
`default_nettype none

module specsc_sign_test #(
    parameter SIZE          = 2,  // of the child
    parameter RACES         = 0,  // 1: `late: race`
    parameter ABANDONS      = 0,  // 1: `late: abandon`
    parameter STAGES        = 0,  // from the start of the test to its verdict
    parameter OR_CHUNK      = 2,  // see specsc_any
    parameter OR_STAGES     = 0,
    parameter COMMIT_CYCLES = 0   // from the verdict until the word is taken
) (
    input wire clk,

    // The main unit.
    input wire       launches,      // a unit takes the job
    input wire       issues_g,      // the last beat of the parent's g
    input wire [2:0] issued,        // see specsc_barrier
    input wire [2:0] completed,
    input wire       node_is_left,  // it has decoded the child itself
    input wire       dropped,       // the parent is finished by another check

    input wire            arrives,   // a unit delivers the candidate
    input wire [SIZE-1:0] word,
    input wire [SIZE-1:0] signs,     // of g
    input wire            has_zero,

    output wire blocks,    // the main unit must wait
    output wire gives_up,  // the job is cancelled
    output wire ends,      // the test ends, with the verdict `passes`
    output wire passes,
    output wire verified   // COMMIT_CYCLES later
);
  // ---- What is there so far
  reg is_open_q, has_candidate_q, issued_g_q, is_past_g_q, has_g_q, is_tested_q;
  wire gets_g, is_over;
  specsc_barrier barrier (
      .clk(clk), .request(issued_g_q), .forgets(1'b0), .cancels(is_over), .issued(issued),
      .completed(completed), .go(gets_g));

  wire has_candidate = has_candidate_q || arrives;
  wire loses_race = RACES && is_past_g_q && node_is_left;
  wire abandons = ABANDONS && gets_g && !has_candidate;
  wire starts = is_open_q && has_candidate && (has_g_q || gets_g) && !is_tested_q && !loses_race;
  assign gives_up = is_open_q && (loses_race || abandons);
  assign blocks = !RACES && is_past_g_q && !abandons;
  assign is_over = dropped || gives_up || verified || (ends && !passes);

  always @(posedge clk) begin
    is_open_q <= !dropped && (launches || (is_open_q && !is_over));
    // Behind an all-frozen left child, g is the instruction that launches the job.
    if (launches && !dropped)
      {has_candidate_q, issued_g_q, is_past_g_q, has_g_q, is_tested_q} <= {1'b0, issues_g, issues_g, 2'b00};
    else if (is_over || !is_open_q) {has_candidate_q, issued_g_q, is_past_g_q, has_g_q, is_tested_q} <= 0;
    else
      {has_candidate_q, issued_g_q, is_past_g_q, has_g_q, is_tested_q} <= {
        has_candidate, issues_g, is_past_g_q || issues_g, has_g_q || gets_g, is_tested_q || starts
      };
  end

  // ---- The test
  reg  [SIZE-1:0] candidate_q;
  wire [SIZE-1:0] candidate = arrives ? word : candidate_q;
  always @(posedge clk) candidate_q <= candidate;

  wire differs, commits;
  wire [STAGES+COMMIT_CYCLES:0] token;
  wire unused_stages = &token;
  specsc_any #(.WIDTH(SIZE), .CHUNK(OR_CHUNK), .STAGES(OR_STAGES)) any_difference (
      .clk(clk), .bits(candidate ^ signs), .any(differs));
  specsc_cut #(.WIDTH(1), .STAGES(COMMIT_CYCLES)) commit (.clk(clk), .in(passes), .out(commits));
  specsc_token #(.STAGES(STAGES + COMMIT_CYCLES)) token_line (
      .clk(clk), .enters(starts), .forgets(loses_race), .flushes(is_over), .at(token));
  assign {ends, passes} = {token[STAGES], !differs && !has_zero};
  assign verified = token[STAGES+COMMIT_CYCLES] && commits;
endmodule

`default_nettype wire
