// The leaf circuits of all lanes. Each folds its path's LLRs, a slice of the operands in each beat.
`default_nettype none

module specsc_list_leaves #(
    parameter PATHS = @PATHS@,
    parameter LANES = @LANES@,  // PEs of a path
    parameter LEAF_LANES = @LEAF_LANES@,  // LLRs in a beat
    parameter LLR_BITS = @LLR_BITS@,
    parameter METRIC_BITS = @METRIC_BITS@,
    parameter MASS_BITS = @MASS_BITS@,
    parameter FLIPS = @FLIPS@,  // the weakest LLRs that are found, and at least 1
    parameter PLACE_BITS = @PLACE_BITS@,  // of a position in a leaf
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter TREE_STAGES = @TREE_STAGES@  // registers in the trees
) (
    input wire clk,
    input wire rst,

    // A beat, with its operands; see specsc_list_llrs.
    input wire                              folds,
    input wire [             BEAT_BITS-1:0] beat,
    input wire [PATHS*2*LANES*LLR_BITS-1:0] operands,

    // See specsc_list_offer.
    input wire [               3:0] level,
    input wire [               2:0] kind,
    input wire                      is_bit,
    input wire                      prices,
    input wire [               2:0] next_rank,
    input wire                      has_bits,
    input wire [PATHS*LLR_BITS-1:0] bits,
    input wire                      weighs_bits,
    input wire [         PATHS-1:0] bit_values,

    // For each lane.
    output wire [                 PATHS-1:0] first_flips,
    output wire [     PATHS*METRIC_BITS-1:0] penalties,
    output wire [   PATHS*2*METRIC_BITS-1:0] costs,
    output wire [PATHS*FLIPS*PLACE_BITS-1:0] places        // of its weakest LLRs
);
  localparam HALF = LEAF_LANES / 2;
  localparam SLICE = HALF * LLR_BITS;
  localparam SLICES = LANES / HALF;

  wire is_folded;
  wire [BEAT_BITS-1:0] folded_beat;
  specsc_valid #(.STAGES(TREE_STAGES)) tree_valid (.clk(clk), .rst(rst), .in(folds), .out(is_folded));
  specsc_cut #(.WIDTH(BEAT_BITS), .STAGES(TREE_STAGES)) beside_trees (.clk(clk), .in(beat), .out(folded_beat));

  wire [31:0] slice = {{32 - BEAT_BITS{1'b0}}, beat} % SLICES;
  reg [LEAF_LANES-1:0] used;
  always @* begin : find_used_lanes
    integer i;
    for (i = 0; i < LEAF_LANES; i = i + 1) used[i] = {28'd0, level} > $clog2(i % HALF + 1);
  end

  genvar path;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : lane
      wire [2*SLICES*SLICE-1:0] own = operands[path*2*SLICES*SLICE+:2*SLICES*SLICE];
      reg [LEAF_LANES*LLR_BITS-1:0] llrs;
      always @* begin : gather
        integer i;
        llrs = {own[SLICES*SLICE+:SLICE], own[0+:SLICE]};
        for (i = 1; i < SLICES; i = i + 1) if (slice == i) llrs = {own[(SLICES+i)*SLICE+:SLICE], own[i*SLICE+:SLICE]};
      end

      wire [MASS_BITS-1:0] positive, negative;
      //@ each list_masses
      specsc_list_masses #(@list_masses) masses (
          .clk(clk), .llrs(llrs), .used(used), .is_valid(is_folded), .is_first(folded_beat == 0),
          .positive(positive), .negative(negative));
      //@ else
      wire unused_without_masses = &{llrs, used, is_folded, folded_beat};
      assign {positive, negative} = 0;
      //@ end

      wire parity;
      wire [FLIPS*(LLR_BITS-1)-1:0] magnitudes;
      //@ each list_weakest
      specsc_list_weakest #(@list_weakest) weakest (
          .clk(clk), .llrs(llrs), .used(used), .level(level), .is_valid(is_folded), .beat(folded_beat),
          .parity(parity), .magnitudes(magnitudes), .places_q(places[path*FLIPS*PLACE_BITS+:FLIPS*PLACE_BITS]));
      //@ else
      assign {parity, magnitudes, places[path*FLIPS*PLACE_BITS+:FLIPS*PLACE_BITS]} = 0;
      //@ end

      specsc_list_offer #(@list_offer) offer (
          .clk(clk), .kind(kind), .is_bit(is_bit), .prices(prices), .next_rank(next_rank), .has_bit(has_bits),
          .bit_llr(bits[path*LLR_BITS+:LLR_BITS]), .weighs_bit(weighs_bits), .bit_value(bit_values[path]),
          .positive(positive), .negative(negative), .parity(parity), .magnitudes(magnitudes),
          .first_flip(first_flips[path]), .penalty(penalties[path*METRIC_BITS+:METRIC_BITS]),
          .costs_q(costs[path*2*METRIC_BITS+:2*METRIC_BITS]));
    end
  endgenerate
endmodule

`default_nettype wire
