// The speculation of one level's right child: keeps its candidate, starts the test once g is
// complete too, and holds the main unit back as the policy says.
module specsc_speculation #(
    parameter LEVEL     = 2,
    parameter UNITS     = 2,
    parameter UNIT_WORD = 4,  // bits from each unit
    parameter WAITS     = 1,  // wait or abandon
    parameter ABANDONS  = 0
) (
    input  wire                       clk,
    input  wire                       launched,
    input  wire [                3:0] launched_distance,
    input  wire [          UNITS-1:0] delivers,
    input  wire [        4*UNITS-1:0] job_levels,
    input  wire [UNITS*UNIT_WORD-1:0] unit_words,
    input  wire                       g_computed,
    input  wire                       finished,           // the right child, or a node above it
    input  wire                       rejected,
    output reg  [     (1<<LEVEL)-1:0] candidate,
    output reg  [                3:0] distance,
    output wire                       verifying,
    output wire                       awaits_verdict,
    output wire                       over
);
  reg delivered;
  reg [(1<<LEVEL)-1:0] delivered_word;
  integer u;
  always @* begin
    delivered = 1'b0;
    delivered_word = 0;
    for (u = 0; u < UNITS; u = u + 1)
      if (delivers[u] && job_levels[4*u+:4] == LEVEL[3:0]) begin
        delivered = 1'b1;
        delivered_word = delivered_word | unit_words[u*UNIT_WORD+:(1<<LEVEL)];
      end
  end

  reg pending, has_candidate, has_llrs;
  wire live = pending || launched;
  wire abandoned = ABANDONS && g_computed && !(has_candidate || delivered);
  wire unused = &unit_words;

  assign verifying = has_candidate && has_llrs;
  assign awaits_verdict = WAITS && live && g_computed && !abandoned && !rejected;
  assign over = finished || abandoned || rejected;

  always @(posedge clk) begin
    pending       <= live && !over;
    has_candidate <= (has_candidate || delivered) && !over;
    has_llrs      <= live && (has_llrs || g_computed) && !over;
    if (delivered) candidate <= delivered_word;
    if (launched) distance <= launched_distance;
  end
endmodule
