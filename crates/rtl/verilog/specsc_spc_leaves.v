// SPC, SPC-2 and RPC: finds the parity and the weakest value of each group of positions modulo 4,
// and from them the hard decisions to flip.
module specsc_spc_leaves #(
    parameter       LEVELS = 4,       // of the largest leaf
    parameter       SLOTS  = 4,
    parameter       MAG    = 5,
    parameter [2:0] KINDS  = 3'b111,  // {RPC, SPC-2, SPC}
    parameter       STAGES = 0
) (
    input  wire                   clk,
    input  wire                   clear,
    input  wire                   issue,
    input  wire                   last,
    input  wire [           15:0] index,
    input  wire [            3:0] level,
    input  wire [            1:0] kind,
    input  wire [    2*SLOTS-1:0] present,
    input  wire [    2*SLOTS-1:0] signs,
    input  wire [2*SLOTS*MAG-1:0] magnitudes,
    input  wire                   apply,
    output wire                   arrived,
    output wire [(1<<LEVELS)-1:0] flips
);
  localparam DECISION_STAGES = STAGES / 3;
  localparam DEPTH = $clog2(SLOTS) - 1;
  localparam QUAD = LEVELS > 3 ? LEVELS - 2 : 1;  // bits of position / 4
  localparam KEY = MAG + 1 + QUAD;  // {absent, magnitude, position / 4}

  reg [2*SLOTS*(MAG+1)-1:0] values;
  reg [2*SLOTS-1:0] folded;
  integer s;
  always @* begin
    for (s = 0; s < 2 * SLOTS; s = s + 1)
      values[s*(MAG+1)+:MAG+1] = {!present[s], magnitudes[s*MAG+:MAG]};
    folded = signs;
    for (s = SLOTS; s >= 4; s = s / 2) folded = folded ^ (folded >> s);
  end

  wire [4*(MAG+1+DEPTH)-1:0] beat_least;
  wire [15:0] beat_index;
  wire [3:0] beat_odd;
  wire searched, searched_last;
  specsc_tree #(
      .LEAST(1), .WIDTH(MAG + 1), .GROUPS(4), .DEPTH(DEPTH), .STAGES(STAGES - DECISION_STAGES)
  ) comparators (.clk(clk), .values(values), .results(beat_least));
  specsc_delay #(.WIDTH(22), .CYCLES(STAGES - DECISION_STAGES)) control (
      .clk(clk), .clear(clear), .in({issue, last, index, issue ? folded[3:0] : 4'd0}),
      .out({searched, searched_last, beat_index, beat_odd}));

  reg [4*KEY-1:0] earlier_keys, keys;
  reg [3:0] earlier_odd;
  wire [3:0] odd = earlier_odd ^ beat_odd;
  reg [MAG:0] least;
  reg [DEPTH-1:0] row;
  reg [15:0] quad;
  reg [KEY-1:0] key;
  integer g;
  always @*
    for (g = 0; g < 4; g = g + 1) begin
      {least, row} = beat_least[g*(MAG+1+DEPTH)+:MAG+1+DEPTH];
      quad = {{(16 - DEPTH) {1'b0}}, row << 1 >> 1} | (beat_index >> 2)
          | (row[DEPTH-1] ? 16'd1 << level >> 3 : 16'd0);
      key = {least, quad[QUAD-1:0]};
      keys[g*KEY+:KEY] = searched && key < earlier_keys[g*KEY+:KEY] ? key : earlier_keys[g*KEY+:KEY];
    end
  always @(posedge clk) begin
    earlier_keys <= clear ? {4 * KEY{1'b1}} : keys;
    earlier_odd  <= clear ? 4'd0 : odd;
  end

  reg [MAG+1:0] cost_of_even, cost_of_odd;
  reg [4*QUAD-1:0] quads;
  integer c, q;
  always @* begin
    cost_of_even = 0;
    cost_of_odd  = 0;
    for (c = 0; c < 4; c = c + 1) begin
      cost_of_even = cost_of_even + {2'd0, keys[c*KEY+QUAD+:MAG] & {MAG{odd[c]}}};
      cost_of_odd  = cost_of_odd + {2'd0, keys[c*KEY+QUAD+:MAG] & {MAG{!odd[c]}}};
      for (q = 0; q < QUAD; q = q + 1) quads[4*q+c] = keys[c*KEY+q];
    end
  end

  wire [3:0] weakest, weaker;
  specsc_weakest #(.WIDTH(KEY)) of_groups (.keys(keys), .of_all(weakest), .of_pair(weaker));

  wire [3:0] decided = (KINDS[0] && kind == 0 ? weakest & {4{^odd}} : 4'd0)
      | (KINDS[1] && kind == 1 ? weaker & {2{odd[3:2] ^ odd[1:0]}} : 4'd0)
      | (KINDS[2] && kind == 2 ? odd ^ {4{cost_of_odd < cost_of_even}} : 4'd0);

  wire [3:0] flipped;
  wire [4*QUAD-1:0] flipped_quads;
  wire [(4<<QUAD)-1:0] scattered;
  wire unused = &{scattered, quad};
  specsc_delay #(.WIDTH(5 + 4 * QUAD), .CYCLES(DECISION_STAGES)) decision (
      .clk(clk), .clear(clear), .in({searched_last, decided, quads}),
      .out({arrived, flipped, flipped_quads}));
  specsc_scatter #(.LANES(4), .BITS(QUAD)) decoders (
      .marked(apply ? flipped : 4'd0), .rows({4'd0, flipped_quads}), .bits(scattered));

  assign flips = scattered[0+:(1<<LEVELS)];
endmodule
