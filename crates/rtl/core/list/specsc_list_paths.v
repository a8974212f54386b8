// The paths through a leaf: the metric of each, the lane that it entered the leaf on, and the bits
// that it has flipped there. A split copies only those. All else is inherited once, after the leaf.
`default_nettype none

module specsc_list_paths #(
    parameter PATHS = @PATHS@,
    parameter METRIC_BITS = @METRIC_BITS@,
    parameter FLIPS = @FLIPS@,  // the weakest bits of a leaf that can be flipped, and at least 1
    parameter LEAST_STAGES = @LEAST_STAGES@,  // 1: the least metric is found from the registers
    parameter ADD_STAGES = @ADD_STAGES@  // registers on the copies' metrics
) (
    input wire clk,

    // See specsc_list_sequencer.
    input wire [2:0] kind,
    input wire       clears,
    input wire       penalizes,
    input wire       opens,
    input wire       normalizes,
    input wire       splits,
    input wire [2:0] rank,
    input wire       chooses,

    // For each lane; see specsc_list_offer.
    input wire                           weighs_bits,
    input wire [              PATHS-1:0] bit_values,
    input wire [              PATHS-1:0] first_flips,
    input wire [  PATHS*METRIC_BITS-1:0] penalties,
    input wire [PATHS*2*METRIC_BITS-1:0] costs,
    input wire [              PATHS-1:0] passing,      // its CRC holds

    // For each path, until the next leaf opens.
    output reg [PATHS*$clog2(PATHS)-1:0] origins_q,
    output reg [        PATHS*FLIPS-1:0] flips_q,    // by rank. Without weakest bits, bit 0 is the whole word

    // The best path that passes, or else the best.
    output reg [$clog2(PATHS)-1:0] best_q,
    output reg                     best_passes_q
);
  localparam PATH_BITS = $clog2(PATHS);
  localparam Q = METRIC_BITS;
  localparam COPY = Q + PATH_BITS + FLIPS;
  localparam [2:0] SPC = 3'd3;
  localparam [FLIPS-1:0] WEAKEST = 1;

  function [Q-1:0] saturating_sum(input [Q-1:0] x, input [Q-1:0] y);
    reg [Q:0] sum;
    begin
      sum = {1'b0, x} + {1'b0, y};
      saturating_sum = sum[Q-1:0] | {Q{sum[Q]}};
    end
  endfunction

  reg [PATHS-1:0] is_active_q;
  reg [PATHS*Q-1:0] metrics_q;

  // ---- The leaf's best word, and the least metric. At the end, a path that fails counts as worse
  reg [PATHS*Q-1:0] penalized;
  reg [PATHS*(Q+1)-1:0] keys;
  always @* begin : penalize
    integer path;
    for (path = 0; path < PATHS; path = path + 1) begin
      penalized[path*Q+:Q] =
          saturating_sum(metrics_q[path*Q+:Q], penalizes || weighs_bits ? penalties[path*Q+:Q] : {Q{1'b0}});
      keys[path*(Q+1)+:Q+1] = {chooses && !passing[path], LEAST_STAGES ? metrics_q[path*Q+:Q] : penalized[path*Q+:Q]};
    end
  end

  wire least_fails;
  wire [Q-1:0] least;
  wire [PATH_BITS-1:0] least_place;
  specsc_list_least #(.PATHS(PATHS), .KEY_BITS(Q + 1)) find_least (
      .is_active(is_active_q), .keys(keys), .least({least_fails, least}), .place(least_place));

  // ---- The flipped copies
  wire [PATHS*2*Q-1:0] own_costs;
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(2 * Q)) cost_crossbar (
      .words(costs), .sources(origins_q), .chosen(own_costs));

  reg  [PATHS*Q-1:0] flipped_d;
  wire [PATHS*Q-1:0] flipped;
  always @* begin : add_costs
    integer path;
    for (path = 0; path < PATHS; path = path + 1)
      flipped_d[path*Q+:Q] = saturating_sum(
          metrics_q[path*Q+:Q], flips_q[path*FLIPS] ? own_costs[(2*path+1)*Q+:Q] : own_costs[2*path*Q+:Q]);
  end
  specsc_cut #(.WIDTH(PATHS * Q), .STAGES(ADD_STAGES)) add_cut (.clk(clk), .in(flipped_d), .out(flipped));

  wire [FLIPS-1:0] flipping = WEAKEST << rank | (kind == SPC ? WEAKEST : {FLIPS{1'b0}});
  reg [PATHS*COPY-1:0] copies;
  always @* begin : pack
    integer path;
    for (path = 0; path < PATHS; path = path + 1)
      copies[path*COPY+:COPY] =
          {flipped[path*Q+:Q], origins_q[path*PATH_BITS+:PATH_BITS], flips_q[path*FLIPS+:FLIPS] ^ flipping};
  end

  // ---- The survivors
  wire [PATHS-1:0] is_replaced;
  wire [PATHS*PATH_BITS-1:0] sources;
  wire [PATHS*COPY-1:0] survivors;
  specsc_list_sorter #(@list_sorter) sorter (
      .clk(clk), .is_active(is_active_q), .metrics(metrics_q), .flipped(flipped), .is_replaced(is_replaced),
      .sources(sources));
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(COPY)) copy_crossbar (
      .words(copies), .sources(sources), .chosen(survivors));

  always @(posedge clk) begin : update
    integer path;
    for (path = 0; path < PATHS; path = path + 1) begin
      metrics_q[path*Q+:Q] <= normalizes ? keys[path*(Q+1)+:Q] - least : penalized[path*Q+:Q];
      if (opens) origins_q[path*PATH_BITS+:PATH_BITS] <= path[PATH_BITS-1:0];
      if (opens || weighs_bits)
        flips_q[path*FLIPS+:FLIPS] <= WEAKEST & {FLIPS{weighs_bits ? bit_values[path] : first_flips[path]}};
      if (splits && is_replaced[path])
        {metrics_q[path*Q+:Q], origins_q[path*PATH_BITS+:PATH_BITS], flips_q[path*FLIPS+:FLIPS]} <=
            survivors[path*COPY+:COPY];
      if (splits) is_active_q[path] <= is_active_q[path/2];
    end
    if (chooses) {best_q, best_passes_q} <= {least_place, !least_fails};
    if (clears) {metrics_q, is_active_q} <= 1;
  end
endmodule

`default_nettype wire
