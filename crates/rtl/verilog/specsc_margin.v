// The `margin` test. With m values that do not agree with the candidate, and their magnitudes
// summing to `mass`: m < d, mass < (d - m) * (the least agreeing magnitude), and mass < M.
module specsc_margin #(
    parameter LEVEL     = 3,
    parameter LANE_BITS = 2,
    parameter MAG       = 5,
    parameter STAGES    = 0
) (
    input  wire                        clk,
    input  wire                        clear,
    input  wire                        issue,
    input  wire                        last,
    input  wire [  (1<<LANE_BITS)-1:0] opposed,
    input  wire [(MAG<<LANE_BITS)-1:0] magnitudes,
    input  wire [                 3:0] distance,    // log2 of d
    output wire                        judged,
    output wire                        passes
);
  localparam LANES = 1 << LANE_BITS;
  localparam COUNT = LEVEL + 2;
  localparam MASS = MAG + LANE_BITS + 1;

  reg [2*LANES-1:0] ones;
  reg [LANES*(MAG+1)-1:0] against;
  reg [LANES*MAG-1:0] agreeing;
  reg [MAG-1:0] magnitude;
  reg agrees;
  integer i;
  always @*
    for (i = 0; i < LANES; i = i + 1) begin
      magnitude = magnitudes[i*MAG+:MAG];
      agrees = !opposed[i] && magnitude != 0;
      ones[2*i+:2] = {1'b0, !agrees};
      against[i*(MAG+1)+:MAG+1] = {1'b0, magnitude & {MAG{opposed[i]}}};
      agreeing[i*MAG+:MAG] = magnitude | {MAG{!agrees}};
    end

  wire valid;
  wire [LANE_BITS+1:0] beat_count;
  wire [MASS-1:0] beat_mass;
  wire [MAG+LANE_BITS-1:0] beat_least;
  specsc_tree #(.LEAST(0), .WIDTH(2), .DEPTH(LANE_BITS), .STAGES(STAGES)) counter (
      .clk(clk), .values(ones), .results(beat_count));
  specsc_tree #(.LEAST(0), .WIDTH(MAG + 1), .DEPTH(LANE_BITS), .STAGES(STAGES)) adders (
      .clk(clk), .values(against), .results(beat_mass));
  specsc_tree #(.LEAST(1), .WIDTH(MAG), .DEPTH(LANE_BITS), .STAGES(STAGES)) comparators (
      .clk(clk), .values(agreeing), .results(beat_least));
  specsc_delay #(.WIDTH(2), .CYCLES(STAGES)) control (
      .clk(clk), .clear(clear), .in({issue, last}), .out({valid, judged}));

  // The mass saturates at M, which fails the test.
  reg [COUNT-1:0] earlier_count;
  reg [MAG-1:0] earlier_mass, earlier_least;
  wire [COUNT-1:0] count = earlier_count + {{(LEVEL - LANE_BITS + 1) {1'b0}}, beat_count[LANE_BITS:0]};
  wire [MASS-1:0] full_mass = beat_mass + {{(LANE_BITS + 1) {1'b0}}, earlier_mass};
  wire [MAG-1:0] mass = full_mass[MAG-1:0] | {MAG{|full_mass[MASS-1:MAG]}};
  wire [MAG-1:0] least = beat_least[LANE_BITS+:MAG] < earlier_least ? beat_least[LANE_BITS+:MAG] : earlier_least;

  always @(posedge clk)
    if (clear) {earlier_count, earlier_mass, earlier_least} <= {{(COUNT + MAG) {1'b0}}, {MAG{1'b1}}};
    else if (valid) {earlier_count, earlier_mass, earlier_least} <= {count, mass, least};

  // d - m saturates at M too, which keeps the multiplier small and changes no verdict.
  wire [COUNT-1:0] d = 1 << distance;
  wire [COUNT+MAG-1:0] spare = {{MAG{1'b0}}, d - count};
  wire [MAG-1:0] factor = spare[MAG-1:0] | {MAG{|spare[MAG+:COUNT]}};
  wire [2*MAG-1:0] allowance = {{MAG{1'b0}}, factor} * {{MAG{1'b0}}, least};
  wire unused = &{beat_count, beat_least};

  assign passes = count < d && !(&mass) && {{MAG{1'b0}}, mass} < allowance;
endmodule
