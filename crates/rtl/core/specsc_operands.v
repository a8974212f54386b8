// The LLRs between the levels, and the operands that a beat reads from them.
//
// Beat j of a node pairs word j of its first half (a) with word j of its second half (b). Levels up
// to REGISTER_LEVEL are registers of their own size. The others share two memories, one for each
// half, so that a word always stays in its lanes.
`include "specsc_config.vh"
module specsc_operands #(
    parameter LANES = 4,
    parameter FRAMES = 1,
    parameter [15:0] STORED = 0,  // bit l: some operation reads level l from here
    parameter REGISTER_LEVEL = 0,
    parameter LEAF_LANES = 8
) (
    /* verilator lint_off UNUSED */
    input wire clk,

    input  wire [`SPECSC_TAG]                addressing,  // the beat in stage 0
    input  wire [`SPECSC_TAG]                reading,     // the one in the data stage
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] outer_a,     // its operands, if it is marked OUTER
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] outer_b,
    output wire [LANES*`SPECSC_LLR_BITS-1:0] a,           // in stage `SPECSC_READ_CYCLES
    output wire [LANES*`SPECSC_LLR_BITS-1:0] b,

    input wire                              write,
    input wire [`SPECSC_TAG]                writing,
    input wire [LANES*`SPECSC_LLR_BITS-1:0] results
);
  /* verilator lint_off WIDTH */
  localparam W = `SPECSC_LLR_BITS;
  localparam WORD = LANES * W;
  localparam LANE_BITS = $clog2(LANES);
  localparam SLICE_BITS = $clog2(2 * LANES / LEAF_LANES);
  localparam TOP = $clog2(STORED + 1) - 1;
  // Level l has the rows from 2^(l - LANE_BITS - 1) on. Those of less than a row follow them all.
  localparam WIDE_ROWS = TOP > LANE_BITS ? 1 << (TOP - LANE_BITS) : 1;
  localparam ROWS = WIDE_ROWS + (LANE_BITS > REGISTER_LEVEL ? LANE_BITS - REGISTER_LEVEL : 0);
  localparam FRAME_BITS = $clog2(FRAMES);
  localparam FORWARDS = `SPECSC_BYPASS && `SPECSC_READ_CYCLES >= 2;

  function [31:0] address(input [`SPECSC_TAG] tag, input [3:0] level, input [31:0] word);
    integer l;
    begin
      address = 0;
      for (l = REGISTER_LEVEL + 1; l <= TOP; l = l + 1)
        if (STORED[l] && level == l)
          address = l > LANE_BITS ? (1 << (l - LANE_BITS - 1)) | (word & ((1 << (l - LANE_BITS - 1)) - 1))
              : WIDE_ROWS + LANE_BITS - l;
      address = (address << FRAME_BITS) | (FRAMES > 1 ? tag[`SPECSC_FRAME] : 0);
    end
  endfunction

  // Where the results go: a child of one word or less has both its halves in them.
  wire [3:0] child = writing[`SPECSC_WORD_LEVEL];
  wire [`SPECSC_LEVELS-1:0] written_word = writing[`SPECSC_BEAT];
  wire to_a = child <= LANE_BITS || !writing[`SPECSC_SECOND_HALF];
  wire to_b = child <= LANE_BITS || writing[`SPECSC_SECOND_HALF];
  reg [WORD-1:0] second_half;
  always @* begin : align
    integer l;
    second_half = results;
    for (l = LANE_BITS; l >= 1; l = l - 1)
      if (STORED[l] && child == l)
        second_half = (second_half >> (W << (l - 1)) << (W << (l - 1)))
            | (results >> (W << (l - 1)) & ~({WORD{1'b1}} << (W << (l - 1))));
  end

  wire [WORD-1:0] wide_a, wide_b;
  generate
    if (TOP > REGISTER_LEVEL) begin : memories
      wire is_wide = write && child > REGISTER_LEVEL;
      wire is_leaf = addressing[`SPECSC_PATH] == `SPECSC_PATH_TREE;
      wire [31:0] to = address(writing, child, written_word);
      wire [31:0] from = address(
          addressing, addressing[`SPECSC_LEVEL], addressing[`SPECSC_BEAT] >> (is_leaf ? SLICE_BITS : 0));
      wire [WORD-1:0] for_b = REGISTER_LEVEL < LANE_BITS ? second_half : results;
      specsc_store #(ROWS << FRAME_BITS, WORD) first (clk, is_wide && to_a, to, results, from, wide_a);
      specsc_store #(ROWS << FRAME_BITS, WORD) second (clk, is_wide && to_b, to, for_b, from, wide_b);
    end else begin : no_memories
      assign {wide_a, wide_b} = 0;
    end
  endgenerate

  // Each level takes over the lanes that it has; the lanes beyond a node's size are ignored.
  wire [3:0] level = reading[`SPECSC_LEVEL];
  genvar l;
  generate
    for (l = 0; l <= REGISTER_LEVEL; l = l + 1) begin : registers
      wire [WORD-1:0] read_a, read_b;
      if (l == 0) begin : none
        assign {read_a, read_b} = 0;
      end else if (!STORED[l]) begin : unused
        assign {read_a, read_b} = {registers[l-1].read_a, registers[l-1].read_b};
      end else begin : used
        localparam HALF = W << (l - 1);
        reg [FRAMES*HALF-1:0] a_q, b_q;
        reg [WORD-1:0] own_a, own_b;
        integer f, g;
        always @(posedge clk)
          for (f = 0; f < FRAMES; f = f + 1)
            if (write && child == l && (FRAMES == 1 || writing[`SPECSC_FRAME] == f)) begin
              if (to_a) a_q[f*HALF+:HALF] <= results[HALF-1:0];
              if (to_b) b_q[f*HALF+:HALF] <= results[(l>LANE_BITS?0 : HALF)+:HALF];
            end
        always @* begin
          {own_a, own_b} = 0;
          for (g = 0; g < FRAMES; g = g + 1)
            if (level == l && !reading[`SPECSC_OUTER] && (FRAMES == 1 || reading[`SPECSC_FRAME] == g))
              {own_a[HALF-1:0], own_b[HALF-1:0]} = {a_q[g*HALF+:HALF], b_q[g*HALF+:HALF]};
        end
        assign read_a = registers[l-1].read_a | own_a;
        assign read_b = registers[l-1].read_b | own_b;
      end
    end
  endgenerate

  wire is_outer = reading[`SPECSC_OUTER], is_stored = !is_outer && level > REGISTER_LEVEL;
  wire [WORD-1:0] held_a = registers[REGISTER_LEVEL].read_a
      | (is_stored ? wide_a : {WORD{1'b0}}) | (is_outer ? outer_a : {WORD{1'b0}});
  wire [WORD-1:0] held_b = registers[REGISTER_LEVEL].read_b
      | (is_stored ? wide_b : {WORD{1'b0}}) | (is_outer ? outer_b : {WORD{1'b0}});

  // The bypass: results that are being written to the registers that are being read.
  wire forwards = FORWARDS && REGISTER_LEVEL > 0 && write && child == level && !is_outer
      && child <= REGISTER_LEVEL && (FRAMES == 1 || writing[`SPECSC_FRAME] == reading[`SPECSC_FRAME]);
  specsc_cut #(2 * WORD, `SPECSC_READ_CYCLES >= 2 ? 1 : 0) operands (
      clk, {forwards && to_a ? results : held_a, forwards && to_b ? second_half : held_b}, {a, b});
endmodule
