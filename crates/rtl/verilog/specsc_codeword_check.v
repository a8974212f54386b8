// Whether a word is a codeword of its node: transforms it back, and looks at 2 * PES of the
// message bits a beat for a frozen one that is set.
module specsc_codeword_check #(
    parameter                        CODE_LEVELS = 4,
    parameter [(1<<CODE_LEVELS)-1:0] FROZEN      = 0,
    parameter                        LEVELS      = 4,  // of the largest node
    parameter                        PES         = 2,
    parameter                        STAGES      = 0
) (
    input  wire                   clk,
    input  wire                   clear,
    input  wire                   run,
    input  wire [            3:0] level,
    input  wire [CODE_LEVELS-1:0] path,         // from `level` up, the node's first position
    input  wire [(1<<LEVELS)-1:0] word,         // 0 above the node
    output wire                   arrived,
    output wire                   is_codeword   // from `arrived` until cleared
);
  localparam LANE_BITS = $clog2(2 * PES) < LEVELS ? $clog2(2 * PES) : LEVELS;
  localparam LANES = 1 << LANE_BITS;
  localparam FOLD_STAGES = STAGES > 1 ? 1 : 0;
  localparam [CODE_LEVELS-1:0] ONES = {CODE_LEVELS{1'b1}};

  wire issue, last;
  wire [15:0] index;
  specsc_beats #(.LEVELS(LEVELS), .LANES(PES)) beats (
      .clk(clk), .clear(clear), .run(run), .level(level), .groups(4'd0),
      .issue(issue), .index(index), .last(last));

  wire checking, checking_last;
  wire [15:0] checked_index;
  wire [LANES-1:0] folded, frozen;
  wire [CODE_LEVELS-1:0] position = (path & (ONES << level)) | (checked_index[CODE_LEVELS-1:0] << 1);
  wire unused = &checked_index;

  genvar s;
  generate
    // The transform's upper stages, for this beat's bits only.
    for (s = 0; s <= LEVELS - LANE_BITS; s = s + 1) begin : fold
      localparam KEPT = 1 << (LEVELS - s);
      wire [KEPT-1:0] bits;
      if (s == 0) begin : all
        assign bits = word;
      end else begin : half
        assign bits = fold[s-1].bits[KEPT+:KEPT] ^ (index[LEVELS-s-1] ? 0 : fold[s-1].bits[0+:KEPT]);
      end
    end

    // Its lower stages. Beside them, a node narrower than a beat finds its frozen bits.
    for (s = 0; s <= LANE_BITS; s = s + 1) begin : butterfly
      localparam SPAN = LANES >> s;
      wire [LANES-1:0] bits;
      wire [SPAN-1:0] profile;
      if (s == 0) begin : all
        assign bits = folded;
        assign profile = FROZEN[position&(ONES<<LANE_BITS)+:LANES];
      end else begin : half
        localparam [LANES-1:0] FIRST_HALVES = {(1 << (s - 1)) {{SPAN{1'b0}}, {SPAN{1'b1}}}};
        wire [SPAN-1:0] upper = butterfly[s-1].profile[SPAN+:SPAN];
        assign bits = butterfly[s-1].bits ^ ((butterfly[s-1].bits >> SPAN) & FIRST_HALVES);
        assign profile = position[LANE_BITS-s] ? upper : butterfly[s-1].profile[0+:SPAN];
        assign frozen[SPAN+:SPAN] = upper;
      end
    end
  endgenerate
  assign frozen[0] = butterfly[LANE_BITS].profile;

  specsc_delay #(.WIDTH(LANES), .CYCLES(FOLD_STAGES)) fold_cut (
      .clk(clk), .clear(1'b0), .in(fold[LEVELS-LANE_BITS].bits), .out(folded));
  specsc_delay #(.WIDTH(18), .CYCLES(FOLD_STAGES)) control (
      .clk(clk), .clear(clear), .in({issue, last, index}), .out({checking, checking_last, checked_index}));

  reg  failed;
  wire fails;
  specsc_delay #(.WIDTH(2), .CYCLES(STAGES - FOLD_STAGES)) outcome (
      .clk(clk), .clear(clear), .in({checking_last, checking && |(butterfly[LANE_BITS].bits & frozen)}),
      .out({arrived, fails}));

  assign is_codeword = !(failed || fails);
  always @(posedge clk) failed <= !clear && !is_codeword;
endmodule
