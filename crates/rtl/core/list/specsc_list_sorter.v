// Keeps the L best of L paths and their L flipped copies, by comparing all of them in pairs.
//
// A path that survives stays in its place. The copies, best first, take the free places and then
// those of worse paths, worst first. A path beats a copy on a tie, and otherwise the earlier place wins.
`default_nettype none

module specsc_list_sorter #(
    parameter PATHS          = 2,
    parameter METRIC_BITS    = 8,
    parameter COMPARE_STAGES = 0,  // registers behind the comparators
    parameter CHOICE_STAGES  = 0   // on the results
) (
    input wire                         clk,
    input wire [            PATHS-1:0] is_active,  // the first 1, 2, 4 or 8 places
    input wire [PATHS*METRIC_BITS-1:0] metrics,
    input wire [PATHS*METRIC_BITS-1:0] flipped,    // the copies' metrics

    // For each place, once the inputs have been steady through all the registers.
    output wire [              PATHS-1:0] is_replaced,
    output wire [PATHS*$clog2(PATHS)-1:0] sources       // the path whose copy takes it
);
  localparam PATH_BITS = $clog2(PATHS);
  localparam PAIRS = PATHS * (PATHS - 1) / 2;
  localparam Q = METRIC_BITS;

  // ---- Comparisons. A pair i < j has the bit j (j - 1) / 2 + i
  reg [PAIRS-1:0] later_path_wins_d, later_copy_wins_d;
  reg [PATHS*PATHS-1:0] copy_beats_path_d;  // by the path, and then the copy
  always @* begin : compare
    integer i, j;
    for (j = 0; j < PATHS; j = j + 1) begin
      for (i = 0; i < j; i = i + 1) begin
        later_path_wins_d[j*(j-1)/2+i] = is_active[j] && metrics[j*Q+:Q] < metrics[i*Q+:Q];
        later_copy_wins_d[j*(j-1)/2+i] = is_active[j] && flipped[j*Q+:Q] < flipped[i*Q+:Q];
      end
      for (i = 0; i < PATHS; i = i + 1) copy_beats_path_d[j*PATHS+i] = flipped[i*Q+:Q] < metrics[j*Q+:Q];
    end
  end

  wire [PAIRS-1:0] later_path_wins, later_copy_wins;
  wire [PATHS*PATHS-1:0] copy_beats_path;
  specsc_cut #(.WIDTH(2 * PAIRS + PATHS * PATHS), .STAGES(COMPARE_STAGES)) compare_cut (
      .clk(clk), .in({later_path_wins_d, later_copy_wins_d, copy_beats_path_d}),
      .out({later_path_wins, later_copy_wins, copy_beats_path}));

  // ---- Ranks. The copy with r better copies meets the place with r worse places
  function [PATH_BITS:0] ones(input [PATHS-1:0] flags);
    integer i;
    begin
      ones = 0;
      for (i = 0; i < PATHS; i = i + 1) ones = ones + {{PATH_BITS{1'b0}}, flags[i]};
    end
  endfunction

  wire is_full = is_active[PATHS-1];
  reg [PATHS-1:0] is_replaced_d;
  reg [PATHS*PATH_BITS-1:0] sources_d;
  always @* begin : choose
    integer i, j;
    reg [PATHS-1:0] better_copies, worse_places;
    reg [PATHS*(PATH_BITS+1)-1:0] copy_ranks;
    reg [PATH_BITS:0] place_rank;
    for (j = 0; j < PATHS; j = j + 1) begin
      better_copies = 0;
      for (i = 0; i < j; i = i + 1) better_copies[i] = !later_copy_wins[j*(j-1)/2+i];
      for (i = j + 1; i < PATHS; i = i + 1) better_copies[i] = later_copy_wins[i*(i-1)/2+j];
      copy_ranks[j*(PATH_BITS+1)+:PATH_BITS+1] = ones(better_copies);
    end
    sources_d = 0;
    for (j = 0; j < PATHS; j = j + 1) begin
      worse_places = 0;
      for (i = 0; i < j; i = i + 1) worse_places[i] = later_path_wins[j*(j-1)/2+i];
      // A list that is not full doubles, so only twice its places count.
      for (i = j + 1; i < PATHS; i = i + 1) worse_places[i] = is_active[i/2] && !later_path_wins[i*(i-1)/2+j];
      place_rank = ones(worse_places);
      is_replaced_d[j] = is_full ? ones(copy_beats_path[j*PATHS+:PATHS]) > place_rank : !is_active[j];
      for (i = 0; i < PATHS; i = i + 1)
        sources_d[j*PATH_BITS+:PATH_BITS] = sources_d[j*PATH_BITS+:PATH_BITS]
            | i[PATH_BITS-1:0] & {PATH_BITS{copy_ranks[i*(PATH_BITS+1)+:PATH_BITS+1] == place_rank}};
    end
  end

  specsc_cut #(.WIDTH(PATHS * (PATH_BITS + 1)), .STAGES(CHOICE_STAGES)) choice_cut (
      .clk(clk), .in({is_replaced_d, sources_d}), .out({is_replaced, sources}));
endmodule

`default_nettype wire
