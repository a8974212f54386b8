// The LLRs of every path, and the PEs that work on them.
//
// Each lane has two memories, one for each half of a node, and writes only those. It reads the
// memories of any lane, through a crossbar. The levels lie one behind another, the largest first.
//
//   cycle   0        FETCH_CYCLES   READ_CYCLES   + PE_STAGES
//           address  crossbar       PEs           write
`default_nettype none

module specsc_list_llrs #(
    parameter PATHS = @PATHS@,
    parameter LEVELS = @LEVELS@,  // log2 of the longest code
    parameter LANES = @LANES@,  // PEs of a path
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter FETCH_CYCLES = @FETCH_CYCLES@,  // until the memories give their data
    parameter READ_CYCLES = @READ_CYCLES@,  // until the operands reach the PEs
    parameter PE_STAGES = @PE_STAGES@  // registers in the PEs
) (
    input wire clk,
    input wire rst,

    // The beat that is issued; see specsc_list_sequencer.
    input wire                 computes,
    input wire                 is_g,
    input wire                 is_root,
    input wire [          3:0] level,
    input wire [BEAT_BITS-1:0] row,

    input wire                           inherits,  // see specsc_list_inherited
    input wire [PATHS*$clog2(PATHS)-1:0] origins,
    input wire [   2*LANES*LLR_BITS-1:0] channel,   // that row of both halves, after FETCH_CYCLES

    // After READ_CYCLES.
    input  wire [           PATHS*LANES-1:0] lefts,     // the left child's partial sums
    output wire [PATHS*2*LANES*LLR_BITS-1:0] operands,  // for each path, the first half and then the second

    // The LLR of a single bit, for each path, when it leaves the PEs.
    output wire                      has_bits,
    output wire [PATHS*LLR_BITS-1:0] bits
);
  localparam WORD = LANES * LLR_BITS;
  localparam LANE_LEVEL = $clog2(LANES);
  localparam POINTERS = PATHS * $clog2(PATHS);
  localparam ROOT_ROWS = (1 << LEVELS) / (2 * LANES);

  function [31:0] address(input [3:0] node_level, input [BEAT_BITS-1:0] beat);
    integer l, rows;
    begin
      address = 0;
      for (l = 1; l < LEVELS; l = l + 1) begin
        rows = (1 << l) / (2 * LANES);
        if (node_level == l[3:0])
          address = rows == 0 ? ROOT_ROWS - 1 + LANE_LEVEL - l
              : ROOT_ROWS - 2 * rows | {{32 - BEAT_BITS{1'b0}}, beat} & rows - 1;
      end
    end
  endfunction

  // ---- The beat on its way
  wire fetched_computes, fetched_is_g, fetched_is_root, takes_g, writes;
  wire [3:0] fetched_level, parent_level;
  wire [BEAT_BITS-1:0] written_beat;
  specsc_valid #(.STAGES(FETCH_CYCLES)) fetch_valid (.clk(clk), .rst(rst), .in(computes), .out(fetched_computes));
  specsc_valid #(.STAGES(READ_CYCLES - FETCH_CYCLES + PE_STAGES)) write_valid (
      .clk(clk), .rst(rst), .in(fetched_computes), .out(writes));
  specsc_cut #(.WIDTH(6), .STAGES(FETCH_CYCLES)) beside_fetch (
      .clk(clk), .in({is_g, is_root, level}), .out({fetched_is_g, fetched_is_root, fetched_level}));
  specsc_cut #(.WIDTH(1), .STAGES(READ_CYCLES - FETCH_CYCLES)) beside_operands (
      .clk(clk), .in(fetched_is_g), .out(takes_g));
  specsc_cut #(.WIDTH(4), .STAGES(READ_CYCLES - FETCH_CYCLES + PE_STAGES)) level_cut (
      .clk(clk), .in(fetched_level), .out(parent_level));
  specsc_cut #(.WIDTH(BEAT_BITS), .STAGES(READ_CYCLES + PE_STAGES)) beat_cut (
      .clk(clk), .in(row), .out(written_beat));

  // ---- Reading. Word l of the pointers is for level l + 1
  wire [LEVELS-2:0] claimed = {{LEVELS - 2{1'b0}}, fetched_computes} << fetched_level - 4'd2;
  reg [POINTERS-1:0] sources;
  wire [(LEVELS-1)*POINTERS-1:0] pointers;
  specsc_list_pointers #(.PATHS(PATHS), .LEVELS(LEVELS - 1)) pointer_registers (
      .clk(clk), .inherits(inherits), .origins(origins), .written(claimed), .pointers(pointers));
  always @* begin : follow
    integer l;
    sources = 0;
    for (l = 1; l < LEVELS; l = l + 1) if (fetched_level == l[3:0]) sources = pointers[(l-1)*POINTERS+:POINTERS];
  end

  wire [PATHS*2*WORD-1:0] stored, followed;
  specsc_list_crossbar #(.PATHS(PATHS), .READERS(PATHS), .WIDTH(2 * WORD)) crossbar (
      .words(stored), .sources(sources), .chosen(followed));
  specsc_cut #(.WIDTH(PATHS * 2 * WORD), .STAGES(READ_CYCLES - FETCH_CYCLES)) operand_cut (
      .clk(clk), .in(fetched_is_root ? {PATHS{channel}} : followed), .out(operands));

  // ---- Writing. A child of up to LANES values comes in one beat, and is split between the halves
  wire [3:0] child_level = parent_level - 4'd1;
  wire is_small = {28'd0, child_level} <= LANE_LEVEL;
  wire is_second_half = |({{32 - BEAT_BITS{1'b0}}, written_beat} << (LANE_LEVEL + 1) & 32'd1 << child_level);
  assign has_bits = writes && child_level == 0;
  wire [31:0] read_address = address(level, row), write_address = address(child_level, written_beat);

  genvar path, half;
  generate
    for (path = 0; path < PATHS; path = path + 1) begin : lane
      wire [WORD-1:0] results;
      wire [LANES-1:0] unused_zeros, unused_order, unused_ties;
      specsc_pes #(@pes) pes (
          .clk(clk), .is_g(takes_g), .result_bits(5'd0), .a(operands[2*path*WORD+:WORD]),
          .b(operands[(2*path+1)*WORD+:WORD]), .left(lefts[path*LANES+:LANES]), .results(results),
          .zeros(unused_zeros), .a_larger(unused_order), .tied(unused_ties));
      assign bits[path*LLR_BITS+:LLR_BITS] = results[LLR_BITS-1:0];

      reg [WORD-1:0] second_half;
      always @* begin : align
        integer l;
        reg [WORD-1:0] taken;
        second_half = results;
        for (l = 0; l < LANE_LEVEL; l = l + 1) begin
          taken = ~({WORD{1'b1}} << (LLR_BITS << l));
          if (child_level == l[3:0] + 4'd1) second_half = results >> (LLR_BITS << l) & taken | results & ~taken;
        end
      end

      for (half = 0; half < 2; half = half + 1) begin : bank
        specsc_memory #(@memory) memory (
            .clk(clk), .write(writes && !has_bits && (is_small || is_second_half == half[0])),
            .write_address(write_address), .write_data(half == 0 ? results : second_half),
            .read_address(read_address), .read_data(stored[(2*path+half)*WORD+:WORD]));
      end
    end
  endgenerate
endmodule

`default_nettype wire
