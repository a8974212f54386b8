// SPC on each group of positions modulo 2^groups: the bits to flip, and whether one of them ties
// with another as the weakest of its group.
//
// Each lane keeps its weakest value over the beats of a column. With fewer groups than lanes, a
// tree then merges the lanes of a group, and the flip goes back down the side that won.
module specsc_parity_search #(
    parameter LEVELS = 4,  // of the largest node
    parameter PES    = 2,
    parameter MAG    = 5,
    parameter STAGES = 0
) (
    input  wire                   clk,
    input  wire                   clear,
    input  wire                   issue,
    input  wire                   last,
    input  wire [           15:0] index,
    input  wire [            3:0] level,
    input  wire [            3:0] groups,   // log2
    input  wire [PES*(MAG+1)-1:0] a,
    input  wire [PES*(MAG+1)-1:0] b,
    output wire [(1<<LEVELS)-1:0] flips,
    output wire                   tie,
    output wire                   arrived
);
  localparam DEPTH = $clog2(PES);
  localparam ROW = LEVELS - DEPTH;  // bits of {half, beat}
  localparam STATE = MAG + 2;  // {odd, tied, least}
  localparam LANE_STAGES = STAGES > 0 ? 1 : 0;
  localparam TREE_STAGES = STAGES - LANE_STAGES;

  // {the second is weaker, the state of both together}
  function [STATE:0] merge(input [STATE-1:0] first, input [STATE-1:0] second);
    reg second_wins;
    begin
      second_wins = second[MAG-1:0] < first[MAG-1:0];
      merge = {second_wins, first[MAG+1] ^ second[MAG+1], second_wins ? second[MAG:0] : first[MAG:0]};
      merge[MAG] = merge[MAG] || second[MAG-1:0] == first[MAG-1:0];
    end
  endfunction

  wire [15:0] column_rows = (~(16'hffff << level) >> 1) & (16'hffff << groups) & (16'hffff << DEPTH);
  wire column_starts = (index & column_rows) == 0;
  wire column_ends = issue && (index & column_rows) == column_rows;

  reg [PES*STATE-1:0] earlier_lanes, lanes;
  reg [ROW*PES-1:0] earlier_rows, rows;
  reg [PES-1:0] b_wins, beat_wins;
  reg [STATE-1:0] beat, merged;
  integer i, r;
  always @* begin
    for (i = 0; i < PES; i = i + 1) begin
      {b_wins[i], beat} = merge({a[PES*MAG+i], 1'b0, a[i*MAG+:MAG]}, {b[PES*MAG+i], 1'b0, b[i*MAG+:MAG]});
      {beat_wins[i], merged} = merge(earlier_lanes[i*STATE+:STATE], beat);
      lanes[i*STATE+:STATE] = column_starts ? beat : merged;
    end
    beat_wins = beat_wins | {PES{column_starts}};
    for (r = 0; r < ROW; r = r + 1)
      rows[r*PES+:PES] = (beat_wins & (r == ROW - 1 ? b_wins : {PES{index[DEPTH+r]}}))
          | (~beat_wins & earlier_rows[r*PES+:PES]);
  end
  always @(posedge clk) {earlier_lanes, earlier_rows} <= {lanes, rows};

  wire [DEPTH:0] ties;
  genvar d;
  generate
    for (d = 0; d <= DEPTH; d = d + 1) begin : layer
      localparam BITS = DEPTH - d;
      localparam COUNT = 1 << BITS;
      localparam BEFORE = d == 0 ? 0 : (d - 1) * TREE_STAGES / DEPTH;
      localparam SO_FAR = d == 0 ? 0 : d * TREE_STAGES / DEPTH;
      wire [COUNT*STATE-1:0] states;
      wire [COUNT-1:0] odd, flipped;
      // The last layer that has a lane for each group decides.
      wire decides = groups == BITS[3:0] || (d == 0 && groups > BITS[3:0]);

      if (d == 0) begin : from_lanes
        assign states = LANE_STAGES ? earlier_lanes : lanes;
      end else begin : from_pairs
        wire [2*COUNT*STATE-1:0] in = layer[d-1].states;
        reg [COUNT*STATE-1:0] pairs;
        reg [COUNT-1:0] upper_wins;
        wire [COUNT-1:0] upper_won;
        integer p;
        always @*
          for (p = 0; p < COUNT; p = p + 1)
            {upper_wins[p], pairs[p*STATE+:STATE]} = level > BITS[3:0] + 4'd1
                ? merge(in[p*STATE+:STATE], in[(COUNT+p)*STATE+:STATE]) : {1'b0, in[p*STATE+:STATE]};
        specsc_delay #(.WIDTH(COUNT * STATE), .CYCLES(SO_FAR - BEFORE)) cut (
            .clk(clk), .clear(1'b0), .in(pairs), .out(states));
        specsc_delay #(.WIDTH(COUNT), .CYCLES(TREE_STAGES - BEFORE)) winners (
            .clk(clk), .clear(1'b0), .in(upper_wins), .out(upper_won));
        assign layer[d-1].flipped = layer[d-1].decides ? layer[d-1].odd
            : {flipped & upper_won, flipped & ~upper_won};
      end

      reg [COUNT-1:0] is_odd, is_tied;
      wire unused = &states;
      integer g;
      always @* for (g = 0; g < COUNT; g = g + 1) {is_odd[g], is_tied[g]} = states[g*STATE+MAG+:2];
      specsc_delay #(.WIDTH(COUNT + 1), .CYCLES(TREE_STAGES - SO_FAR)) decision (
          .clk(clk), .clear(1'b0), .in({is_odd, decides && |(is_odd & is_tied)}), .out({odd, ties[d]}));
    end
  endgenerate
  assign layer[DEPTH].flipped = layer[DEPTH].odd;

  wire decided;
  wire [ROW*PES-1:0] flipped_rows;
  wire [(1<<LEVELS)-1:0] halves;
  specsc_delay #(.WIDTH(2), .CYCLES(STAGES)) control (
      .clk(clk), .clear(clear), .in({column_ends, last}), .out({decided, arrived}));
  specsc_delay #(.WIDTH(ROW * PES), .CYCLES(TREE_STAGES)) row_delay (
      .clk(clk), .clear(1'b0), .in(LANE_STAGES ? earlier_rows : rows), .out(flipped_rows));
  specsc_scatter #(.LANES(PES), .BITS(ROW)) decoders (
      .marked(layer[0].flipped & {PES{decided}}), .rows({{PES{1'b0}}, flipped_rows}), .bits(halves));
  specsc_join #(.LEVELS(LEVELS)) both (
      .level(level), .low(halves[0+:(1<<(LEVELS-1))]), .high(halves[(1<<(LEVELS-1))+:(1<<(LEVELS-1))]),
      .word(flips));

  assign tie = decided && |ties;
endmodule
