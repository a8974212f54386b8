// The decoder without its ports: the channel's memory, the frames in flight, and their datapath.
//
// Each frame in flight has a slot, and each frame in the channel's memory has a buffer.
`default_nettype none

module specsc_core #(
    parameter FRAMES = @FRAMES@,  // slots
    parameter FRAME_BITS = @FRAME_BITS@,
    parameter LANES = @LANES@,  // PEs
    parameter TOP = @TOP@,  // words up to this level are in registers
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter ADDRESS_BITS = @ADDRESS_BITS@,  // of the program
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@
) (
    input wire clk,
    input wire rst,

    // A word of the channel's LLRs; see specsc_channel.
    input wire                            load,
    input wire [         BUFFER_BITS-1:0] load_buffer,
    input wire [LEVELS-$clog2(LANES)-1:0] load_word,
    input wire [  LANES*CHANNEL_BITS-1:0] load_llrs,

    // An instruction of a new code; see specsc_code_port.
    input wire                        reprogram,
    input wire [    ADDRESS_BITS-1:0] new_address,
    input wire [INSTRUCTION_BITS-1:0] new_instruction,

    // A bit for each slot. A frame's cycles begin in the cycle after its start.
    input  wire [     FRAMES-1:0] starts,        // with the frame that was loaded last
    input  wire [BUFFER_BITS-1:0] start_buffer,
    output wire [     FRAMES-1:0] running,
    output wire [     FRAMES-1:0] decoded,

    // Without streams, a slot holds its codeword until it is stopped.
    output wire [(FRAMES<<TOP)-1:0] words,
    input  wire [       FRAMES-1:0] stops,

    // With streams, it sends the codeword out; see specsc_unload.
    output wire                            store,
    output wire [         BUFFER_BITS-1:0] store_buffer,
    output wire [LEVELS-$clog2(LANES)-1:0] store_beat,
    output wire [               LANES-1:0] store_bits
);
  localparam PLACE_BITS = LEVELS - 2;
  localparam PLAN_BITS = 11 + 2 * TOP;

  // ---- The beat that is issued: that of the frame which has the datapath
  wire [FRAMES-1:0] requests, openings, issuing, grants, lasts, second_halves, awaited, bypassed;
  wire [FRAMES*INSTRUCTION_BITS-1:0] instructions;
  wire [FRAMES*BEAT_BITS-1:0] beats;
  wire [FRAMES*BUFFER_BITS-1:0] buffers;
  //@ each arbiter
  specsc_arbiter #(@arbiter) arbiter (
      .clk(clk), .rst(rst), .requests(requests), .is_new(openings), .busy(issuing != 0), .grants(grants));
  //@ else
  wire unused_without_arbiter = openings;
  assign grants = requests & ~issuing;
  //@ end

  reg [INSTRUCTION_BITS-1:0] instruction;
  reg [BEAT_BITS-1:0] beat;
  reg [BUFFER_BITS-1:0] buffer;
  reg [FRAME_BITS-1:0] issuer;
  reg is_last, in_second_half, is_awaited, is_bypassed;
  always @* begin : choose
    integer f;
    {instruction, beat, buffer, issuer, is_last, in_second_half, is_awaited, is_bypassed} = 0;
    for (f = 0; f < FRAMES; f = f + 1)
      if (FRAMES == 1 || grants[f] || issuing[f]) begin
        instruction = instruction | instructions[f*INSTRUCTION_BITS+:INSTRUCTION_BITS];
        beat = beat | beats[f*BEAT_BITS+:BEAT_BITS];
        buffer = buffer | buffers[f*BUFFER_BITS+:BUFFER_BITS];
        issuer = issuer | f[FRAME_BITS-1:0];
        {is_last, in_second_half, is_awaited, is_bypassed} = {is_last, in_second_half, is_awaited, is_bypassed}
            | {lasts[f], second_halves[f], awaited[f], bypassed[f]};
      end
  end
  //@ fields instruction: reads_channel

  // ---- The channel's LLRs
  wire [BEAT_BITS-1:0] read_word;
  wire [LANES*LLR_BITS-1:0] channel_a, channel_b;
  //@ each channel
  specsc_channel #(@channel) half_@operand@ (
      .clk(clk), .load(load), .load_buffer(load_buffer), .load_word(load_word), .load_llrs(load_llrs),
      .buffer(buffer), .word({{32 - BEAT_BITS{1'b0}}, read_word}), .llrs(channel_@operand@));
  //@ end

  wire [(1<<TOP)-1:0] root_signs, root_zeros;
  //@ each root_signs
  specsc_root_signs #(@root_signs) root (
      .clk(clk), .load(load), .load_word(load_word), .load_llrs(load_llrs), .signs(root_signs), .zeros(root_zeros));
  //@ else
  assign {root_signs, root_zeros} = 0;
  //@ end

  // ---- The datapath
  wire [FRAMES-1:0] drops, wakes, dones, finishes;
  wire [FRAMES*LANES-1:0] bits;
  wire [FRAMES*PLAN_BITS-1:0] plans;
  wire [LANES*LLR_BITS-1:0] results;
  wire [LANES-1:0] signs, zeros, a_larger, tied;
  wire [BEAT_BITS-1:0] write_beat;
  wire [FRAME_BITS-1:0] write_frame, search_frame;
  wire [3:0] write_level, search_level, leaf_groups, merged_groups, search_groups;
  wire [4*PLACE_BITS-1:0] leaf_places, merged_places, search_places;
  wire write, write_second_half, write_is_g, searched, search_doubtful;
  specsc_datapath #(@datapath) datapath (
      .clk(clk), .rst(rst), .issue(requests != 0 || issuing != 0), .instruction(instruction), .beat(beat),
      .is_first(issuing == 0), .is_last(is_last), .in_second_half(in_second_half), .is_awaited(is_awaited),
      .is_bypassed(is_bypassed), .frame(issuer), .is_outer(reads_channel), .climbable({TOP{1'b1}}),
      .word(read_word), .flushes(drops), .outer_a(channel_a), .outer_b(channel_b), .partial_sums(bits),
      .write(write), .write_level(write_level), .write_beat(write_beat), .write_second_half(write_second_half),
      .write_is_g(write_is_g), .write_frame(write_frame), .results(results), .signs(signs), .zeros(zeros),
      .a_larger(a_larger), .tied(tied), .finishes(finishes), .plans(plans), .wakes(wakes), .dones(dones),
      .leaf_groups(leaf_groups), .leaf_places(leaf_places), .merged_groups(merged_groups),
      .merged_places(merged_places), .searched(searched), .search_frame(search_frame),
      .search_level(search_level), .search_groups(search_groups), .search_places(search_places),
      .search_doubtful(search_doubtful));

  // ---- The frames in flight
  wire [FRAMES-1:0] storing, may_store;
  genvar s;
  generate
    for (s = 0; s < FRAMES; s = s + 1) begin : slot
      specsc_frame #(@frame) frame (
          .clk(clk), .rst(rst), .start(starts[s]), .start_buffer(start_buffer), .root_signs(root_signs),
          .root_zeros(root_zeros), .stop(stops[s]), .running(running[s]), .decoded(decoded[s]),
          .word(words[s<<TOP+:1<<TOP]), .request(requests[s]), .opening(openings[s]), .issuing(issuing[s]),
          .grant(grants[s]), .storing(storing[s]), .may_store(may_store[s]),
          .instruction(instructions[s*INSTRUCTION_BITS+:INSTRUCTION_BITS]), .beat(beats[s*BEAT_BITS+:BEAT_BITS]),
          .is_last(lasts[s]), .in_second_half(second_halves[s]), .is_awaited(awaited[s]),
          .is_bypassed(bypassed[s]), .buffer_q(buffers[s*BUFFER_BITS+:BUFFER_BITS]), .bits(bits[s*LANES+:LANES]),
          .flush(drops[s]), .wake(wakes[s]), .done(dones[s]), .write(write && (FRAMES == 1 || write_frame == s)),
          .write_level(write_level), .write_beat(write_beat), .write_second_half(write_second_half),
          .write_is_g(write_is_g), .results(results), .new_signs(signs), .new_zeros(zeros), .a_larger(a_larger),
          .tied(tied), .finishes(finishes[s]), .plan(plans[s*PLAN_BITS+:PLAN_BITS]), .leaf_groups(leaf_groups),
          .leaf_places(leaf_places), .merged_groups(merged_groups), .merged_places(merged_places),
          .searched(searched && (FRAMES == 1 || search_frame == s)), .search_level(search_level),
          .search_groups(search_groups), .search_places(search_places), .search_doubtful(search_doubtful),
          .load(load), .load_buffer(load_buffer), .load_word(load_word), .load_llrs(load_llrs),
          .reprogram(reprogram), .new_address(new_address), .new_instruction(new_instruction));
    end
  endgenerate

  // ---- The way out
  //@ each unload
  specsc_unload #(@unload) unload (
      .clk(clk), .rst(rst), .decoded(decoded), .storing(storing), .may_store(may_store), .beats(beats),
      .buffers(buffers), .bits(bits), .store(store), .store_buffer(store_buffer), .store_beat(store_beat),
      .store_bits(store_bits));
  //@ else
  wire unused_without_streams = &storing;
  assign {may_store, store, store_buffer, store_beat, store_bits} = 0;
  //@ end
endmodule

`default_nettype wire
