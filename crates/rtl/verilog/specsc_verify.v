// One level's test of a candidate against the right child's LLRs: `sign`, or `margin`.
module specsc_verify #(
    parameter LEVEL  = 3,
    parameter PES    = 2,
    parameter MAG    = 5,
    parameter MARGIN = 0,
    parameter STAGES = 0
) (
    input  wire                    clk,
    input  wire                    clear,
    input  wire                    run,
    input  wire [  (1<<LEVEL)-1:0] candidate,
    input  wire [             3:0] distance,    // log2
    input  wire [  (1<<LEVEL)-1:0] signs,
    input  wire [(MAG<<LEVEL)-1:0] magnitudes,
    input  wire                    has_zero,
    output wire                    accepted,
    output wire                    rejected
);
  localparam LANE_BITS = $clog2(2 * PES) < LEVEL ? $clog2(2 * PES) : LEVEL;
  localparam LANES = 1 << LANE_BITS;
  localparam TREE_STAGES = !MARGIN ? 0 : STAGES > 1 ? STAGES - 1 : STAGES;

  wire issue, last, judged, passes, verdict, passed;
  wire [15:0] index;
  wire [15:0] beat = index >> $clog2(PES);
  wire [LANES-1:0] opposed;
  specsc_beats #(.LEVELS(LEVEL), .LANES(PES)) beats (
      .clk(clk), .clear(clear), .run(run), .level(LEVEL[3:0]), .groups(4'd0),
      .issue(issue), .index(index), .last(last));
  specsc_select #(.WIDTH(LANES), .BITS(LEVEL - LANE_BITS)) sign_read (
      .words(signs ^ candidate), .address(beat), .word(opposed));

  generate
    if (MARGIN) begin : margin
      wire [LANES*MAG-1:0] strengths;
      wire unused = has_zero;
      specsc_select #(.WIDTH(LANES * MAG), .BITS(LEVEL - LANE_BITS)) magnitude_read (
          .words(magnitudes), .address(beat), .word(strengths));
      specsc_margin #(.LEVEL(LEVEL), .LANE_BITS(LANE_BITS), .MAG(MAG), .STAGES(TREE_STAGES)) test (
          .clk(clk), .clear(clear), .issue(issue), .last(last), .opposed(opposed),
          .magnitudes(strengths), .distance(distance), .judged(judged), .passes(passes));
    end else begin : sign
      reg  failed;
      wire unused = &{distance, magnitudes};
      assign judged = last;
      assign passes = !(failed || has_zero || |opposed);
      always @(posedge clk) failed <= !clear && (issue ? !passes : failed);
    end
  endgenerate

  specsc_delay #(.WIDTH(2), .CYCLES(STAGES - TREE_STAGES)) outcome (
      .clk(clk), .clear(clear), .in({judged, passes}), .out({verdict, passed}));

  assign accepted = verdict && passed;
  assign rejected = verdict && !passed;
endmodule
