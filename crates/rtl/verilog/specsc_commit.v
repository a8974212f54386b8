// Hands the main unit the outermost accepted word, COMMIT_CYCLES after its check ends, unless its
// node has closed by then. Words accepted for one node in one cycle are equal, so they are ORed.
module specsc_commit #(
    parameter            LEVELS          = 4,
    parameter [LEVELS:0] SYNDROME_LEVELS = 0,
    parameter [LEVELS:0] PARITY_LEVELS   = 0,
    parameter [LEVELS:0] BRANCH_LEVELS   = 0,
    parameter            UNITS           = 1,
    parameter            UNIT_WORD       = 2,  // bits from each unit
    parameter            RACES           = 0,
    parameter            COMMIT_CYCLES   = 0
) (
    input  wire                       clk,
    input  wire [           LEVELS:0] closed,
    input  wire [           LEVELS:0] syndrome_accepted,
    input  wire [    (2<<LEVELS)-1:0] signs,
    input  wire [           LEVELS:0] branch_accepted,
    input  wire [    (2<<LEVELS)-1:0] candidates,
    input  wire [          UNITS-1:0] parity_accepted,
    input  wire [        4*UNITS-1:0] job_levels,
    input  wire [UNITS*UNIT_WORD-1:0] parity_words,
    output wire [           LEVELS:0] taken,
    output reg  [    (1<<LEVELS)-1:0] taken_word,
    output wire                       drops_work
);
  reg [LEVELS:0] parity_levels;
  reg [UNIT_WORD-1:0] outermost_parity;
  integer u;
  always @* begin
    parity_levels = 0;
    outermost_parity = 0;
    for (u = 0; u < UNITS; u = u + 1)
      if (parity_accepted[u]) parity_levels = parity_levels | (PARITY_LEVELS & (1 << job_levels[4*u+:4]));
    for (u = 0; u < UNITS; u = u + 1)
      if (parity_accepted[u] && parity_levels >> 1 >> job_levels[4*u+:4] == 0)
        outermost_parity = outermost_parity | parity_words[u*UNIT_WORD+:UNIT_WORD];
  end

  // A unit is free when its check ends, so its word travels with the verdict.
  wire [UNIT_WORD-1:0] parity_word;
  specsc_delay #(.WIDTH(UNIT_WORD), .CYCLES(PARITY_LEVELS != 0 ? COMMIT_CYCLES : 0)) parity_delay (
      .clk(clk), .clear(1'b0), .in(outermost_parity), .out(parity_word));

  wire [LEVELS:0] by_syndrome, by_parity, by_branch;
  wire [LEVELS:0] due = by_syndrome | by_parity | by_branch;
  wire unused = &{signs, candidates};

  genvar l;
  generate
    for (l = 0; l <= LEVELS; l = l + 1) begin : at
      localparam SIZE = 1 << l;
      localparam [2:0] SOURCES = {SYNDROME_LEVELS[l], PARITY_LEVELS[l], BRANCH_LEVELS[l]};
      wire [SIZE-1:0] own = (taken[l] && by_syndrome[l] ? signs[SIZE+:SIZE] : 0)
          | (taken[l] && by_branch[l] ? candidates[SIZE+:SIZE] : 0);
      wire [SIZE-1:0] so_far;

      specsc_delay #(.WIDTH(3), .CYCLES(COMMIT_CYCLES)) verdicts (
          .clk(clk), .clear(closed[l]),
          .in({syndrome_accepted[l], parity_levels[l], branch_accepted[l]} & SOURCES),
          .out({by_syndrome[l], by_parity[l], by_branch[l]}));
      assign taken[l] = due >> l == 1;

      if (l == 0) begin : alone
        assign so_far = own;
      end else begin : gathered
        assign so_far = own | {{(SIZE / 2) {1'b0}}, at[l-1].so_far};
      end
    end
  endgenerate

  always @* begin
    taken_word = at[LEVELS].so_far;
    if (|(taken & by_parity)) taken_word[0+:UNIT_WORD] = taken_word[0+:UNIT_WORD] | parity_word;
  end

  assign drops_work = RACES || |(taken & ~by_branch);
endmodule
