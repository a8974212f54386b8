// One operand of a speculative unit's first level.
//
// A RAM has one read port, and the main unit uses it. So each operand has a copy of the second half
// of every speculated node, written together with the original.
`include "specsc_config.vh"
module specsc_branch_llrs (
    /* verilator lint_off UNUSED */
    input wire clk,

    input wire [         `SPECSC_BUFFER_BITS-1:0] buffer,
    input wire [`SPECSC_LOAD]                     load,
    input wire                                    write,
    input wire [`SPECSC_TAG]                      writing,
    input wire [`SPECSC_PES*`SPECSC_LLR_BITS-1:0] results,

    input  wire [                                    3:0] level,  // the child's
    input  wire [`SPECSC_TAG]                             tag,    // stage 0
    input  wire                                           is_b,
    output reg  [`SPECSC_BRANCH_PES*`SPECSC_LLR_BITS-1:0] llrs    // in the data stage
);
  /* verilator lint_off WIDTH */
  localparam N = `SPECSC_LEVELS;
  localparam W = `SPECSC_LLR_BITS;
  localparam LANES = `SPECSC_PES;
  localparam LANE_BITS = $clog2(LANES);
  localparam SLICE_BITS = $clog2(2 * `SPECSC_BRANCH_PES / `SPECSC_BEAT_LANES(`SPECSC_BRANCH));
  localparam [15:0] CHILDREN = `SPECSC_BRANCH_LEVELS;
  localparam TOP = $clog2(CHILDREN % (1 << (N - 1)) + 1) - 1;
  localparam WIDE_ROWS = TOP >= LANE_BITS ? 2 << (TOP - LANE_BITS) : 1;

  function [31:0] address(input [3:0] child, input [31:0] word);
    integer l;
    begin
      address = 0;
      for (l = 1; l <= TOP; l = l + 1)
        if (CHILDREN[l] && child == l)
          address = l >= LANE_BITS ? (1 << (l - LANE_BITS)) | (word & ((1 << (l - LANE_BITS)) - 1))
              : WIDE_ROWS + LANE_BITS - 1 - l;
    end
  endfunction

  // The position in the child; a parent of one word has the child in its upper lanes.
  wire [N-1:0] beat = tag[`SPECSC_BEAT] >> (tag[`SPECSC_PATH] == `SPECSC_PATH_TREE ? SLICE_BITS : 0);
  wire [N:0] position = beat * `SPECSC_BRANCH_PES | {{N{1'b0}}, is_b} << level >> 1;
  wire [LANE_BITS-1:0] lane;
  specsc_cut #(LANE_BITS, `SPECSC_DATA_STAGE) beside (
      clk, position[LANE_BITS-1:0] | {{LANE_BITS - 1{1'b0}}, 1'b1} << level, lane);

  wire [LANES*W-1:0] inner, outer;
  generate
    if (TOP > 0) begin : inner_nodes
      wire [3:0] child = writing[`SPECSC_WORD_LEVEL] - 1'b1;
      specsc_store #(WIDE_ROWS + LANE_BITS - 1, LANES * W) store (
          clk, write && CHILDREN[child] && (child < LANE_BITS || writing[`SPECSC_SECOND_HALF]),
          address(child, writing[`SPECSC_BEAT]), results, address(level, position >> LANE_BITS), inner);
    end else begin : root_only
      assign inner = 0;
    end
    if (CHILDREN[N-1]) begin : root
      specsc_channel #(.HALF(1)) channel (clk, load, buffer, position[N-1:0] >> LANE_BITS, outer);
    end else begin : no_root
      assign outer = 0;
    end
  endgenerate

  always @* begin : shift
    integer i;
    reg [LANES*W-1:0] word;
    word = level == N - 1 ? outer : inner;
    for (i = LANE_BITS - 1; i >= 0; i = i - 1) if (lane[i]) word = word >> (W << i);
    llrs = word[`SPECSC_BRANCH_PES*W-1:0];
  end
endmodule
