// REP, REP-2 and PCR: sums each group of positions modulo 4, and decides the four bits to repeat.
module specsc_rep_leaves #(
    parameter       LEVELS = 4,       // of the largest leaf
    parameter       SLOTS  = 4,
    parameter       MAG    = 5,
    parameter [2:0] KINDS  = 3'b111,  // {PCR, REP-2, REP}
    parameter       STAGES = 0
) (
    input  wire                   clk,
    input  wire                   clear,
    input  wire                   issue,
    input  wire                   last,
    input  wire [            1:0] kind,
    input  wire [    2*SLOTS-1:0] signs,
    input  wire [2*SLOTS*MAG-1:0] magnitudes,
    output wire                   arrived,
    output wire [            3:0] pattern
);
  localparam DECISION_STAGES = STAGES / 3;
  localparam DEPTH = $clog2(SLOTS) - 1;
  localparam BEAT = MAG + 1 + DEPTH;
  localparam SUM = MAG + LEVELS > BEAT ? MAG + LEVELS : BEAT + 1;

  reg [2*SLOTS*(MAG+1)-1:0] values;
  integer s;
  always @*
    for (s = 0; s < 2 * SLOTS; s = s + 1)
      values[s*(MAG+1)+:MAG+1] = {signs[s], signs[s] ? -magnitudes[s*MAG+:MAG] : magnitudes[s*MAG+:MAG]};

  wire [4*BEAT-1:0] beat_sums;
  wire summed, summed_last;
  specsc_tree #(
      .LEAST(0), .WIDTH(MAG + 1), .GROUPS(4), .DEPTH(DEPTH), .STAGES(STAGES - DECISION_STAGES)
  ) adders (.clk(clk), .values(values), .results(beat_sums));
  specsc_delay #(.WIDTH(2), .CYCLES(STAGES - DECISION_STAGES)) control (
      .clk(clk), .clear(clear), .in({issue, last}), .out({summed, summed_last}));

  reg [4*SUM-1:0] earlier, sums, strengths;
  reg [3:0] negative;
  reg [BEAT-1:0] addend;
  integer g;
  always @*
    for (g = 0; g < 4; g = g + 1) begin
      addend = summed ? beat_sums[g*BEAT+:BEAT] : 0;
      sums[g*SUM+:SUM] = earlier[g*SUM+:SUM] + {{(SUM - BEAT) {addend[BEAT-1]}}, addend};
      negative[g] = sums[g*SUM+SUM-1];
      strengths[g*SUM+:SUM] = negative[g] ? -sums[g*SUM+:SUM] : sums[g*SUM+:SUM];
    end
  always @(posedge clk) earlier <= clear ? 0 : sums;

  wire [SUM-1:0] even = sums[0+:SUM] + sums[2*SUM+:SUM];
  wire [SUM-1:0] odd = sums[SUM+:SUM] + sums[3*SUM+:SUM];
  wire [SUM:0] total = {even[SUM-1], even} + {odd[SUM-1], odd};
  wire [3:0] weakest, unused_weaker;
  wire unused = &total;

  specsc_weakest #(.WIDTH(SUM)) of_sums (.keys(strengths), .of_all(weakest), .of_pair(unused_weaker));

  wire [3:0] decided = (KINDS[0] && kind == 0 ? {4{total[SUM]}} : 4'd0)
      | (KINDS[1] && kind == 1 ? {2{odd[SUM-1], even[SUM-1]}} : 4'd0)
      | (KINDS[2] && kind == 2 ? negative ^ (weakest & {4{^negative}}) : 4'd0);

  specsc_delay #(.WIDTH(5), .CYCLES(DECISION_STAGES)) decision (
      .clk(clk), .clear(clear), .in({summed_last, decided}), .out({arrived, pattern}));
endmodule
