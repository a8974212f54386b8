// Finds a leaf's weakest LLRs, in order, and the parity of its signs. On a tie the lower position is
// the weaker. A tree of merges takes each beat, and one more merge joins it to the earlier ones.
`default_nettype none

module specsc_list_weakest #(
    parameter LEAF_LANES = 8,  // half come from each half of the node
    parameter LLR_BITS = 6,
    parameter WEAKEST = 1,  // how many are found; at most LEAF_LANES
    parameter PLACE_BITS = 3,  // log2 of the largest leaf's size, or of LEAF_LANES
    parameter BEAT_BITS = 1,
    parameter TOTAL_STAGES = 0,  // 1: the results come from the register, a cycle later
    parameter [127:0] CUTS = 0  // byte l: the registers behind layer l; layer 0 is the inputs
) (
    input wire                           clk,
    input wire [LEAF_LANES*LLR_BITS-1:0] llrs,   // in sign and magnitude
    input wire [         LEAF_LANES-1:0] used,   // the other lanes count as positive and strongest
    input wire [                    3:0] level,  // log2 of the leaf's size

    // The beat that leaves the tree.
    input wire                 is_valid,
    input wire [BEAT_BITS-1:0] beat,

    // These stay until the next leaf.
    output wire                            parity,
    output reg  [WEAKEST*(LLR_BITS-1)-1:0] magnitudes,
    output reg  [  WEAKEST*PLACE_BITS-1:0] places_q     // always from the register
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam KEY = M + 1;  // the top bit is set in a lane that is not used
  localparam LAYERS = $clog2(LEAF_LANES);
  localparam ENTRY = KEY + PLACE_BITS;

  // ---- The tree. An entry of layer l is a key, and its lane within a run of 2^l
  genvar l, run;
  generate
    for (l = 0; l <= LAYERS; l = l + 1) begin : layer
      localparam RUNS = LEAF_LANES >> l;
      localparam KEPT = (1 << l) < WEAKEST ? 1 << l : WEAKEST;
      localparam WIDTH = KEY + l;
      wire [RUNS*KEPT*WIDTH-1:0] entries_d, entries;
      wire [RUNS-1:0] parities_d, parities;
      if (l == 0) begin : inputs
        reg [LEAF_LANES*KEY-1:0] keys;
        reg [LEAF_LANES-1:0] signs;
        always @* begin : mask
          integer i;
          for (i = 0; i < LEAF_LANES; i = i + 1)
            {signs[i], keys[i*KEY+:KEY]} = used[i] ? {llrs[i*LLR_BITS+M], 1'b0, llrs[i*LLR_BITS+:M]} : {1'b0, {KEY{1'b1}}};
        end
        assign {parities_d, entries_d} = {signs, keys};
      end else begin : merges
        localparam COUNT = (1 << (l - 1)) < WEAKEST ? 1 << (l - 1) : WEAKEST;
        reg [2*RUNS*COUNT*WIDTH-1:0] marked;
        always @* begin : mark_sides
          integer i;
          reg [WIDTH-1:0] entry, lane;
          for (i = 0; i < 2 * RUNS * COUNT; i = i + 1) begin
            entry = {1'b0, layer[l-1].entries[i*(WIDTH-1)+:WIDTH-1]};
            lane = entry & ~({WIDTH{1'b1}} << (l - 1));
            marked[i*WIDTH+:WIDTH] = (entry ^ lane) << 1 | lane;
            marked[i*WIDTH+l-1] = i / COUNT % 2 == 1;
          end
        end
        for (run = 0; run < RUNS; run = run + 1) begin : pair
          specsc_list_merge #(.COUNT(COUNT), .KEPT(KEPT), .WIDTH(WIDTH), .KEY_BITS(KEY)) merge (
              .a(marked[2*run*COUNT*WIDTH+:COUNT*WIDTH]), .b(marked[(2*run+1)*COUNT*WIDTH+:COUNT*WIDTH]),
              .merged(entries_d[run*KEPT*WIDTH+:KEPT*WIDTH]));
          assign parities_d[run] = ^layer[l-1].parities[2*run+:2];
        end
      end
      specsc_cut #(.WIDTH(RUNS * (KEPT * WIDTH + 1)), .STAGES({24'd0, CUTS[8*l+:8]})) cut (
          .clk(clk), .in({parities_d, entries_d}), .out({parities, entries}));
    end
  endgenerate

  // ---- From lanes to positions in the leaf. The top bit of a lane is the half of the node
  reg [WEAKEST*ENTRY-1:0] of_beat;
  always @* begin : locate
    integer i, b;
    reg [KEY-1:0] key;
    reg [LAYERS-1:0] lane;
    reg [31:0] in_half;
    for (i = 0; i < WEAKEST; i = i + 1) begin
      {key, lane} = layer[LAYERS].entries[i*(KEY+LAYERS)+:KEY+LAYERS];
      in_half = {{33 - BEAT_BITS - LAYERS{1'b0}}, beat, lane[LAYERS-2:0]};
      of_beat[i*ENTRY+PLACE_BITS+:KEY] = key;
      for (b = 0; b < PLACE_BITS; b = b + 1) of_beat[i*ENTRY+b] = in_half[b] || (lane[LAYERS-1] && level == b[3:0] + 4'd1);
    end
  end

  // ---- The totals
  reg [WEAKEST*ENTRY-1:0] total_q;
  reg parity_q;
  wire [WEAKEST*ENTRY-1:0] joined;
  specsc_list_merge #(.COUNT(WEAKEST), .KEPT(WEAKEST), .WIDTH(ENTRY), .KEY_BITS(ENTRY)) accumulate (
      .a(total_q), .b(of_beat), .merged(joined));
  wire [WEAKEST*ENTRY-1:0] total_d = !is_valid ? total_q : beat == 0 ? of_beat : joined;
  wire parity_d = !is_valid ? parity_q : layer[LAYERS].parities ^ (beat != 0 && parity_q);
  always @(posedge clk) {total_q, parity_q} <= {total_d, parity_d};

  assign parity = TOTAL_STAGES ? parity_q : parity_d;
  always @* begin : unpack
    integer i;
    for (i = 0; i < WEAKEST; i = i + 1) begin
      magnitudes[i*M+:M] = TOTAL_STAGES ? total_q[i*ENTRY+PLACE_BITS+:M] : total_d[i*ENTRY+PLACE_BITS+:M];
      places_q[i*PLACE_BITS+:PLACE_BITS] = total_q[i*ENTRY+:PLACE_BITS];
    end
  end
endmodule

`default_nettype wire
