// The decoder without its ports: the channel's memory, the frames in flight and their datapath.
`include "specsc_config.vh"
module specsc_core (
    /* verilator lint_off UNUSED */
    input wire clk,
    input wire rst,

    input wire [`SPECSC_LOAD]    load,       // a word of the channel's LLRs
    input wire [`SPECSC_PROGRAM] reprogram,  // an instruction of a new code

    // A bit for each slot. A frame's cycles begin in the cycle after its start.
    input  wire [     `SPECSC_FRAMES-1:0] starts,  // with the frame that was loaded last
    input  wire [`SPECSC_BUFFER_BITS-1:0] start_buffer,
    output wire [     `SPECSC_FRAMES-1:0] running,
    output wire [     `SPECSC_FRAMES-1:0] decoded,

    // Without streams a slot holds its codeword until it is stopped.
    output wire [(`SPECSC_FRAMES<<`SPECSC_CLIMB_LEVEL)-1:0] words,
    input  wire [                       `SPECSC_FRAMES-1:0] stops,

    // With streams it sends the codeword out, from its last word to its first, with no gap.
    output wire                           store,
    output wire [`SPECSC_BUFFER_BITS-1:0] store_buffer,
    output wire [     `SPECSC_LEVELS-1:0] store_beat,
    output reg  [        `SPECSC_PES-1:0] store_bits
);
  /* verilator lint_off WIDTH */
  localparam FRAMES = `SPECSC_FRAMES;
  localparam LANES = `SPECSC_PES;
  localparam N = `SPECSC_LEVELS;
  localparam W = `SPECSC_LLR_BITS;
  localparam C = `SPECSC_CHANNEL_BITS;
  localparam TAG = `SPECSC_TAG_BITS;
  localparam WORD = 1 << `SPECSC_CLIMB_LEVEL;
  localparam SLICE_BITS = $clog2(2 * LANES / `SPECSC_BEAT_LANES(`SPECSC_MAIN));

  wire [FRAMES-1:0] requests, fresh, issuing, grants, storing, drops, wakes, dones, finishes;
  wire [FRAMES-1:0] may_store = `SPECSC_STREAMS && storing == 0 ? decoded & ~(decoded - 1'b1) : 0;
  wire [FRAMES*TAG-1:0] tags;
  specsc_arbiter #(.FRAMES(FRAMES)) arbiter (
      .clk(clk), .rst(rst), .requests(requests), .fresh(fresh), .busy(issuing != 0), .grants(grants));

  reg [`SPECSC_TAG] issued, stored;
  always @* begin : choose
    integer f;
    reg [`SPECSC_TAG] tag;
    {issued, stored} = 0;
    for (f = 0; f < FRAMES; f = f + 1) begin
      tag = tags[f*TAG+:TAG];
      tag[`SPECSC_FRAME] = f;
      if (FRAMES == 1 || grants[f] || issuing[f]) issued = issued | tag;
      if (FRAMES == 1 || may_store[f] || storing[f]) stored = stored | tag;
    end
  end

  wire [LANES*W-1:0] channel_a, channel_b, results;
  wire [N-1:0] row = issued[`SPECSC_BEAT] >> (issued[`SPECSC_PATH] == `SPECSC_PATH_TREE ? SLICE_BITS : 0);
  specsc_channel #(.HALF(0)) first_half (clk, load, issued[`SPECSC_BUFFER], row, channel_a);
  specsc_channel #(.HALF(1)) second_half (clk, load, issued[`SPECSC_BUFFER], row, channel_b);

  wire [FRAMES*LANES-1:0] bits;
  wire [FRAMES*`SPECSC_INSTRUCTION_BITS-1:0] finished;
  wire [`SPECSC_TAG] writing, searching;
  wire [LANES-1:0] zeros, a_larger, tied;
  wire [`SPECSC_FLIPS] leaf_flips, merged_flips, search_flips;
  wire write, searched, search_doubtful;
  specsc_datapath #(.UNIT(`SPECSC_MAIN), .LANES(LANES), .FRAMES(FRAMES)) datapath (
      .clk(clk), .rst(rst), .issue(requests != 0 || issuing != 0), .issued(issued), .drops(drops),
      .outer_a(channel_a), .outer_b(channel_b), .lefts(bits), .write(write), .writing(writing),
      .results(results), .zeros(zeros), .a_larger(a_larger), .tied(tied), .finishes(finishes),
      .finished(finished), .leaf_flips(leaf_flips), .merged_flips(merged_flips),
      .searched(searched), .searching(searching), .search_flips(search_flips),
      .search_doubtful(search_doubtful), .wakes(wakes), .dones(dones));

  // The signs of the frame that is being loaded, where the root's are needed all at once.
  wire [WORD-1:0] root_signs, root_zeros;
  generate
    if (`SPECSC_CLIMB_LEVEL == N) begin : root
      reg [WORD-1:0] signs_q, zeros_q, signs_d, zeros_d;
      reg [LANES-1:0] new_signs, new_zeros;
      wire [LANES*C-1:0] llrs = load[`SPECSC_LOAD_LLRS];
      integer i, j;
      always @*
        for (i = 0; i < LANES; i = i + 1) {new_signs[i], new_zeros[i]} = {llrs[i*C+C-1], llrs[i*C+:C-1] == 0};
      always @* begin
        {signs_d, zeros_d} = {signs_q, zeros_q};
        for (j = 0; j < WORD / LANES; j = j + 1)
          if (load[`SPECSC_LOAD_VALID] && load[`SPECSC_LOAD_WORD] == j)
            {signs_d[j*LANES+:LANES], zeros_d[j*LANES+:LANES]} = {new_signs, new_zeros};
      end
      always @(posedge clk) {signs_q, zeros_q} <= {signs_d, zeros_d};
      // Without streams a frame starts with its last word.
      assign root_signs = `SPECSC_STREAMS ? signs_q : {new_signs, signs_q[WORD-LANES-1:0]};
      assign root_zeros = `SPECSC_STREAMS ? zeros_q : {new_zeros, zeros_q[WORD-LANES-1:0]};
    end else begin : no_root
      assign {root_signs, root_zeros} = 0;
    end
  endgenerate

  genvar f;
  generate
    for (f = 0; f < FRAMES; f = f + 1) begin : slot
      specsc_frame frame (
          .clk(clk), .rst(rst), .start(starts[f]), .start_buffer(start_buffer),
          .root_signs(root_signs), .root_zeros(root_zeros), .stop(stops[f]), .running(running[f]),
          .decoded(decoded[f]), .word(words[f*WORD+:WORD]), .request(requests[f]),
          .opening(fresh[f]), .issuing(issuing[f]), .grant(grants[f]), .storing(storing[f]),
          .may_store(may_store[f]), .tag(tags[f*TAG+:TAG]), .bits(bits[f*LANES+:LANES]),
          .drop(drops[f]), .wake(wakes[f]), .done(dones[f]),
          .write(write && (FRAMES == 1 || writing[`SPECSC_FRAME] == f)), .writing(writing),
          .results(results), .zeros(zeros), .a_larger(a_larger), .tied(tied), .finishes(finishes[f]),
          .finished(finished[f*`SPECSC_INSTRUCTION_BITS+:`SPECSC_INSTRUCTION_BITS]),
          .leaf_flips(leaf_flips), .merged_flips(merged_flips),
          .searched(searched && (FRAMES == 1 || searching[`SPECSC_FRAME] == f)),
          .search_level(searching[`SPECSC_LEVEL]), .search_flips(search_flips),
          .search_doubtful(search_doubtful), .load(load), .reprogram(reprogram));
    end
  endgenerate

  wire [`SPECSC_TAG] storing_tag;
  specsc_valid #(`SPECSC_READ_CYCLES) store_valid (clk, rst, may_store != 0 || storing != 0, store);
  specsc_cut #(TAG, `SPECSC_READ_CYCLES) store_tag (clk, stored, storing_tag);
  assign {store_buffer, store_beat} = {storing_tag[`SPECSC_BUFFER], storing_tag[`SPECSC_BEAT]};
  always @* store_bits = bits[(FRAMES>1?storing_tag[`SPECSC_FRAME] : 0)*LANES+:LANES];
endmodule
