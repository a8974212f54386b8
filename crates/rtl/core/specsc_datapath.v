// What the frames of one unit share: the LLR memory, the PEs and the leaf circuits.
//
// A beat travels as a tag with a valid bit. Its operands arrive in stage `SPECSC_READ_CYCLES, and
// each path adds its own stages. A frame learns from the tags when it may go on.
`include "specsc_config.vh"
module specsc_datapath #(
    parameter UNIT   = `SPECSC_MAIN,
    parameter LANES  = 4,
    parameter FRAMES = 1
) (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input  wire                              issue,
    input  wire [`SPECSC_TAG]                issued,
    input  wire [                FRAMES-1:0] drops,    // forget this frame's beats
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] outer_a,  // the channel's or a job's LLRs, in the
    input  wire [LANES*`SPECSC_LLR_BITS-1:0] outer_b,  // data stage
    input  wire [          FRAMES*LANES-1:0] lefts,    // each frame's left bits, with the operands

    output wire                              write,    // of the PEs' results
    output wire [`SPECSC_TAG]                writing,
    output wire [LANES*`SPECSC_LLR_BITS-1:0] results,
    output wire [                 LANES-1:0] zeros,
    output wire [                 LANES-1:0] a_larger,
    output wire [                 LANES-1:0] tied,

    // A word is finished: at once without RAM, and otherwise in the next cycle.
    output reg  [                         FRAMES-1:0] finishes,
    output reg  [FRAMES*`SPECSC_INSTRUCTION_BITS-1:0] finished,
    output wire [`SPECSC_FLIPS]                       leaf_flips,
    output wire [`SPECSC_FLIPS]                       merged_flips,

    output wire                 searched,  // the parity search of an f or g has ended
    output wire [`SPECSC_TAG]   searching,
    output wire [`SPECSC_FLIPS] search_flips,
    output wire                 search_doubtful,

    output wire [FRAMES-1:0] wakes,  // the frame's next instruction may start in the next cycle
    output wire [FRAMES-1:0] dones   // an operation's last cycle
);
  /* verilator lint_off WIDTH */
  localparam W = `SPECSC_LLR_BITS;
  localparam TAG = `SPECSC_TAG_BITS;
  localparam READ = `SPECSC_READ_CYCLES;
  localparam AHEAD = READ > 0 ? 1 : 0;
  localparam PE_STAGES = `SPECSC_PE_STAGES(UNIT);
  localparam END_STAGES = `SPECSC_LEAF_END_STAGES(UNIT);
  localparam [7:0] PATHS = `SPECSC_PATHS(UNIT);
  localparam HOLD = `SPECSC_LONGEST_HOLD(UNIT);
  localparam DEPTH = `SPECSC_DEPTH(UNIT);

  function integer stages(input integer path);
    case (path)
      `SPECSC_PATH_PES: stages = PE_STAGES;
      `SPECSC_PATH_MERGED: stages = PE_STAGES + `SPECSC_MERGED_TREE_STAGES + `SPECSC_MERGED_END_STAGES;
      `SPECSC_PATH_TREE: stages = `SPECSC_LEAF_TREE_STAGES(UNIT) + END_STAGES;
      `SPECSC_PATH_SMALL: stages = `SPECSC_SMALL_TREE_STAGES(UNIT) + END_STAGES;
      default: stages = `SPECSC_BIT_STAGES(UNIT);
    endcase
  endfunction

  function is_of(input [`SPECSC_TAG] tag, input integer frame);
    is_of = FRAMES == 1 || tag[`SPECSC_FRAME] == frame;
  endfunction

  // `issuing` is `valid` without the drops, which a parity search of an outer node survives.
  wire [DEPTH:0] valid, issuing;
  wire [(DEPTH+1)*TAG-1:0] tags;
  assign {valid[0], issuing[0], tags[0+:TAG]} = {issue, issue, issued};
  genvar s, f;
  generate
    for (s = 1; s <= DEPTH; s = s + 1) begin : stage
      wire [`SPECSC_TAG] tag_d = tags[(s-1)*TAG+:TAG];
      reg [`SPECSC_TAG] tag_q;
      reg valid_q, issuing_q;
      always @(posedge clk) begin
        tag_q <= tag_d;
        valid_q <= !rst && valid[s-1] && !drops[FRAMES>1 ? tag_d[`SPECSC_FRAME] : 0];
        issuing_q <= !rst && issuing[s-1];
      end
      assign {valid[s], issuing[s], tags[s*TAG+:TAG]} = {valid_q, issuing_q, tag_q};
    end
  endgenerate

  wire [LANES*W-1:0] a, b;
  wire [`SPECSC_TAG] running = tags[READ*TAG+:TAG];
  assign writing = tags[(READ+PE_STAGES)*TAG+:TAG];
  assign write = valid[READ+PE_STAGES] && writing[`SPECSC_FEEDS];

  specsc_operands #(
      .LANES(LANES), .FRAMES(FRAMES), .STORED(`SPECSC_STORED_LEVELS(UNIT)),
      .REGISTER_LEVEL(`SPECSC_REGISTER_LEVEL(UNIT)), .LEAF_LANES(`SPECSC_BEAT_LANES(UNIT))
  ) operands (
      .clk(clk), .addressing(issued), .reading(tags[`SPECSC_DATA_STAGE*TAG+:TAG]),
      .outer_a(outer_a), .outer_b(outer_b), .a(a), .b(b),
      .write(write), .writing(writing), .results(results));

  specsc_pes #(.LANES(LANES), .STAGES(PE_STAGES)) pes (
      .clk(clk), .is_g(running[`SPECSC_IS_G]), .a(a), .b(b),
      .left(lefts[(FRAMES>1?running[`SPECSC_FRAME] : 0)*LANES+:LANES]),
      .results(results), .zeros(zeros), .a_larger(a_larger), .tied(tied));

  generate
    if (PATHS[`SPECSC_PATH_TREE] || PATHS[`SPECSC_PATH_SMALL]) begin : leaves
      localparam TOP = `SPECSC_LEAF_LEVEL(UNIT);
      localparam OFFERED = TOP < 3 ? 4 : (1 << TOP) < 2 * LANES ? 1 << (TOP - 1) : LANES;
      wire doubtful;
      specsc_leaves #(
          .OPERATIONS(`SPECSC_LEAF_OPERATIONS(UNIT)), .TOP(TOP), .OFFERED(OFFERED),
          .LANES(`SPECSC_LEAF_LANES(UNIT)), .TREE_STAGES(`SPECSC_LEAF_TREE_STAGES(UNIT)),
          .SMALL_LANES(`SPECSC_SMALL_LANES(UNIT)), .SMALL_STAGES(`SPECSC_SMALL_TREE_STAGES(UNIT)),
          .END_STAGES(END_STAGES)
      ) circuit (
          .clk(clk), .a(a[OFFERED*W-1:0]), .b(b[OFFERED*W-1:0]), .level(running[`SPECSC_LEVEL]),
          .beat(running[`SPECSC_BEAT]), .first(running[`SPECSC_FIRST]), .operation(running[`SPECSC_OP]),
          .is_small(valid[READ] && running[`SPECSC_PATH] == `SPECSC_PATH_SMALL),
          .flips(leaf_flips), .doubtful(doubtful));
    end else begin : no_leaves
      assign leaf_flips = 0;
    end

    if (PATHS[`SPECSC_PATH_MERGED]) begin : merged
      specsc_merged_leaf #(.LANES(LANES)) circuit (
          .clk(clk), .tag(writing), .results(results), .flips(merged_flips));
    end else begin : nothing_merged
      assign merged_flips = 0;
    end

    if (UNIT == `SPECSC_MAIN && `SPECSC_PARITY_LEVELS != 0) begin : search
      localparam TOP = $clog2(`SPECSC_PARITY_LEVELS + 1) - 1;
      localparam OFFERED = TOP < 3 ? 4 : (1 << TOP) < 2 * LANES ? 1 << (TOP - 1) : LANES;
      localparam ENDS = READ + `SPECSC_SEARCH_TREE_STAGES + `SPECSC_SEARCH_END_STAGES;
      specsc_leaves #(
          .OPERATIONS(1 << `SPECSC_OP_SPC | 1 << `SPECSC_OP_SPC_2 | 1 << `SPECSC_OP_SPC_4),
          .TOP(TOP), .OFFERED(OFFERED), .LANES(2 * OFFERED),
          .TREE_STAGES(`SPECSC_SEARCH_TREE_STAGES), .END_STAGES(`SPECSC_SEARCH_END_STAGES)
      ) circuit (
          .clk(clk), .a(a[OFFERED*W-1:0]), .b(b[OFFERED*W-1:0]), .level(running[`SPECSC_LEVEL]),
          .beat(running[`SPECSC_BEAT]), .first(running[`SPECSC_FIRST]), .operation(running[`SPECSC_OP]),
          .is_small(1'b0), .flips(search_flips), .doubtful(search_doubtful));
      assign searching = tags[ENDS*TAG+:TAG];
      assign searched = issuing[ENDS] && searching[`SPECSC_PARITY] && searching[`SPECSC_LAST];
    end else begin : no_search
      assign {searched, searching, search_flips, search_doubtful} = 0;
    end
  endgenerate

  always @* begin : finishing
    integer frame, path;
    reg [`SPECSC_TAG] tag;
    {finishes, finished} = 0;
    for (path = 0; path < `SPECSC_PATH_STORE; path = path + 1)
      if (PATHS[path]) begin
        tag = tags[(READ+stages(path)-AHEAD)*TAG+:TAG];
        for (frame = 0; frame < FRAMES; frame = frame + 1)
          if (valid[READ+stages(path)-AHEAD] && tag[`SPECSC_PATH] == path && tag[`SPECSC_FINISHES]
              && tag[`SPECSC_LAST] && is_of(tag, frame)) begin
            finishes[frame] = 1'b1;
            finished[frame*`SPECSC_INSTRUCTION_BITS+:`SPECSC_INSTRUCTION_BITS] =
                finished[frame*`SPECSC_INSTRUCTION_BITS+:`SPECSC_INSTRUCTION_BITS] | tag[`SPECSC_INSTRUCTION];
          end
      end
  end

  // An operation that the model makes slower than its circuit is held for the difference.
  generate
    for (f = 0; f < FRAMES; f = f + 1) begin : events
      reg [HOLD:0] wakes_q, wakes_d, dones_q, dones_d;
      always @* begin : taps
        integer path;
        reg [`SPECSC_TAG] tag;
        {wakes_d, dones_d} = {wakes_q, dones_q};
        for (path = 0; path < `SPECSC_PATH_STORE; path = path + 1)
          if (PATHS[path]) begin
            tag = tags[(READ+stages(path))*TAG+:TAG];
            if (valid[READ+stages(path)] && tag[`SPECSC_PATH] == path && is_of(tag, f)) begin
              dones_d = dones_d | tag[`SPECSC_LAST] << (HOLD > 0 ? tag[`SPECSC_HOLD] : 0);
              wakes_d = wakes_d | (tag[`SPECSC_WAKES] && tag[`SPECSC_WAKE] != `SPECSC_WAKE_BYPASS)
                  << (HOLD > 0 ? tag[`SPECSC_HOLD] : 0);
            end
            // The next operation's read overlaps this one's last stages.
            tag = tags[stages(path)*TAG+:TAG];
            if (`SPECSC_BYPASS && valid[stages(path)] && tag[`SPECSC_PATH] == path && is_of(tag, f))
              wakes_d = wakes_d | (tag[`SPECSC_WAKES] && tag[`SPECSC_WAKE] == `SPECSC_WAKE_BYPASS)
                  << (HOLD > 0 ? tag[`SPECSC_HOLD] : 0);
          end
      end
      always @(posedge clk) {wakes_q, dones_q} <= rst || drops[f] ? 0 : {wakes_d >> 1, dones_d >> 1};
      assign {wakes[f], dones[f]} = {wakes_d[0], dones_d[0]};
    end
  endgenerate
endmodule
