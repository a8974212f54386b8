// The LLRs between the levels of the tree, and the operands that a beat reads from them.
//
// Beat j of a node pairs word j of its first half (a) with word j of its second half (b). A read has
// up to three stages: the address, the data, and a register behind the choice of the data.
`default_nettype none

module specsc_operands #(
    parameter LANES = @LANES@,  // PEs
    parameter LLR_BITS = @LLR_BITS@,
    parameter FRAMES = @FRAMES@,
    parameter FRAME_BITS = @FRAME_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter [15:0] STORED_LEVELS = @STORED_LEVELS@,  // bit l: level l is written and read again
    parameter REGISTER_LEVEL = @REGISTER_LEVEL@,  // levels up to this one are in registers
    parameter FORWARDS = @FORWARDS@,  // 1: results bypass those registers
    parameter OUTPUT_STAGES = @OUTPUT_STAGES@  // registers on the operands
) (
    input wire clk,

    // The beat in the address stage.
    input wire [           3:0] address_level,
    input wire [ BEAT_BITS-1:0] address_word,
    input wire [FRAME_BITS-1:0] address_frame,

    // The beat in the data stage. An outer one reads the channel's LLRs, or a job's first.
    input wire [               3:0] data_level,
    input wire [    FRAME_BITS-1:0] data_frame,
    input wire                      data_is_outer,
    input wire [LANES*LLR_BITS-1:0] outer_a,
    input wire [LANES*LLR_BITS-1:0] outer_b,

    output wire [LANES*LLR_BITS-1:0] a,  // OUTPUT_STAGES after the data stage
    output wire [LANES*LLR_BITS-1:0] b,

    // The PEs' results.
    input wire                      write,
    input wire [               3:0] write_level,        // of the child that they feed
    input wire [     BEAT_BITS-1:0] write_beat,
    input wire                      write_second_half,  // that beat is in the child's second half
    input wire [    FRAME_BITS-1:0] write_frame,
    input wire [LANES*LLR_BITS-1:0] results
);
  localparam WORD = LANES * LLR_BITS;
  localparam LANE_BITS = $clog2(LANES);

  // ---- Where the results go. A child of one word or less has both its halves in them.
  wire is_one_word = write_level <= LANE_BITS[3:0];
  wire write_a = write && (is_one_word || !write_second_half);
  wire write_b = write && (is_one_word || write_second_half);
  reg [WORD-1:0] second_half;
  always @* begin : align
    integer l;
    second_half = results;
    for (l = LANE_BITS; l >= 1; l = l - 1)
      if (STORED_LEVELS[l] && write_level == l[3:0])
        second_half = second_half & {WORD{1'b1}} << (LLR_BITS << (l - 1))
            | results >> (LLR_BITS << (l - 1)) & ~({WORD{1'b1}} << (LLR_BITS << (l - 1)));
  end

  // ---- The large levels
  wire [WORD-1:0] memory_a, memory_b;
  wire reads_memory = !data_is_outer && data_level > REGISTER_LEVEL;
  //@ each memory
  wire writes_memory = write_level > REGISTER_LEVEL;
  specsc_llr_memory #(@memory) memory (
      .clk(clk), .write_a(write_a && writes_memory), .write_b(write_b && writes_memory),
      .write_level(write_level), .write_word(write_beat), .write_frame(write_frame), .new_a(results),
      .new_b(REGISTER_LEVEL < LANE_BITS ? second_half : results), .read_level(address_level),
      .read_word(address_word), .read_frame(address_frame), .a(memory_a), .b(memory_b));
  //@ else
  wire unused_without_memory = &{address_level, address_word, address_frame, write_beat};
  assign {memory_a, memory_b} = 0;
  //@ end

  // ---- The small levels
  //@ each registers
  wire [WORD-1:0] level_@level@_a, level_@level@_b;
  specsc_llr_registers #(@registers) level_@level@ (
      .clk(clk), .write_a(write_a && write_level == @level@), .write_b(write_b && write_level == @level@),
      .write_frame(write_frame), .results(results), .read(!data_is_outer && data_level == @level@),
      .read_frame(data_frame), .a(level_@level@_a), .b(level_@level@_b));
  //@ end

  // ---- The choice of the data. The lanes beyond a node's size are ignored.
  wire [2*WORD-1:0] held = (data_is_outer ? {outer_a, outer_b} : {2 * WORD{1'b0}})
  //@ each registers
      | {level_@level@_a, level_@level@_b}
  //@ end
      | (reads_memory ? {memory_a, memory_b} : {2 * WORD{1'b0}});

  // The bypass: results that are being written to the registers that are being read.
  wire forwards = FORWARDS && write_level == data_level && !data_is_outer && !reads_memory
      && (FRAMES == 1 || write_frame == data_frame);
  specsc_cut #(.WIDTH(2 * WORD), .STAGES(OUTPUT_STAGES)) output_cut (
      .clk(clk), .out({a, b}),
      .in({forwards && write_a ? results : held[WORD+:WORD], forwards && write_b ? second_half : held[0+:WORD]}));
endmodule

`default_nettype wire
