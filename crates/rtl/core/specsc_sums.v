// Reads the latest word, LANES bits a beat: a left child's for g, or the root's for the output.
//
// Up to LEVEL the word is in a register. Beyond it nothing is combined in advance: each wide level
// keeps its left sibling in a RAM, and a beat XORs those that cover its positions. So a combine
// takes no cycle, however long the code. The g that reads a wide word writes it to its level's RAM.
`include "specsc_config.vh"
module specsc_sums #(
    parameter LANES = 4,
    parameter LEVEL = 3,
    parameter TOP   = 3   // the root's level
) (
    /* verilator lint_off UNUSED */
    input wire clk,

    input  wire                  issue,  // stage 0
    input  wire [`SPECSC_TAG]    tag,
    input  wire [(1<<LEVEL)-1:0] word,
    input  wire [`SPECSC_FLIPS]  flips,
    output wire [     LANES-1:0] bits,   // stage `SPECSC_READ_CYCLES

    input wire               write,  // the signs of the PEs' results, for wide leaves
    input wire [`SPECSC_TAG] writing,
    input wire [  LANES-1:0] signs
);
  /* verilator lint_off WIDTH */
  localparam N = `SPECSC_LEVELS;
  localparam LANE_BITS = $clog2(LANES);
  localparam SLICES = (1 << LEVEL) / LANES;
  localparam DATA = `SPECSC_DATA_STAGE;
  localparam REST = `SPECSC_READ_CYCLES - DATA;

  // The root's word is read from its end, which suits the transform behind it.
  wire is_store = tag[`SPECSC_STORES];
  wire [N-1:0] index = (is_store ? ~tag[`SPECSC_BEAT] : tag[`SPECSC_BEAT]) & ((1 << (N - LANE_BITS)) - 1);

  wire [N-1:0] read_index, used_index;
  wire [`SPECSC_TAG] reading, using;
  wire is_read, is_used;
  specsc_cut #(1 + N + `SPECSC_TAG_BITS, DATA) to_data (clk, {issue, index, tag}, {is_read, read_index, reading});
  specsc_cut #(1 + N + `SPECSC_TAG_BITS, REST) to_use (
      clk, {is_read, read_index, reading}, {is_used, used_index, using});

  wire [N-1:0] position = read_index << LANE_BITS;
  wire [N-1:0] with_left = reading[`SPECSC_LEFTS], with_zeros = reading[`SPECSC_ZEROS];
  wire [3:0] leaf_level = reading[`SPECSC_WIDE_LEAF];

  genvar l;
  generate
    for (l = LEVEL; l <= TOP; l = l + 1) begin : wide
      wire [LANES-1:0] sum;
      wire is_kept;  // no all-frozen right sibling covers this position
      if (l == LEVEL && `SPECSC_WIDE_LEAF_LEVEL > LEVEL && TOP > LEVEL) begin : leaf_signs
        localparam WORDS = 2 << (`SPECSC_WIDE_LEAF_LEVEL - LANE_BITS);
        wire [3:0] child = writing[`SPECSC_WORD_LEVEL];
        wire [LANES-1:0] stored;
        specsc_store #(WORDS, LANES) store (
            clk, write && child > LEVEL && child <= `SPECSC_WIDE_LEAF_LEVEL,
            row(child, writing[`SPECSC_BEAT]), signs, row(tag[`SPECSC_WIDE_LEAF], index), stored);
        assign {sum, is_kept} = {leaf_level != 0 ? stored : {LANES{1'b0}}, 1'b1};
      end else if (l == LEVEL) begin : no_leaf
        assign {sum, is_kept} = 1;
      end else begin : sibling
        localparam WORDS = 1 << (l - 1 - LANE_BITS);
        wire [LANES-1:0] left;
        wire is_cut = with_zeros[l-1] && position[l-1];
        specsc_store #(WORDS, LANES) store (
            clk, is_used && using[`SPECSC_IS_G] && using[`SPECSC_LEVEL] == l, {{32 - N{1'b0}}, used_index},
            bits, {{32 - N{1'b0}}, index}, left);
        assign sum = is_cut ? 0 : wide[l-1].sum ^ (with_left[l-1] && !position[l-1] ? left : 0);
        assign is_kept = wide[l-1].is_kept && !is_cut;
      end
    end
  endgenerate

  function [31:0] row(input [3:0] level, input [N-1:0] place);
    row = (32'd1 << level >> LANE_BITS) | (place & ~(-32'd1 << level >> LANE_BITS));
  endfunction

  // A wide leaf's word is its signs, and the register has only its flips.
  reg [3:0] takes;
  integer g;
  always @*
    for (g = 0; g < 4; g = g + 1)
      takes[g] = wide[TOP].is_kept && !reading[`SPECSC_ZERO_LEFT] && (TOP == LEVEL || leaf_level == 0
          || ((position ^ flips[4+g*N+:N]) & ~(-1 << leaf_level)) >> LEVEL == 0);

  wire [LANES-1:0] from_ram;
  wire [3:0] takes_q;
  specsc_cut #(LANES + 4, REST) cut (clk, {wide[TOP].sum, takes}, {from_ram, takes_q});
  assign bits = from_ram ^ (word[used_index%SLICES*LANES+:LANES] & {LANES / 4{takes_q}});
endmodule
