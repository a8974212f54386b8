// Reads the latest word, LANES bits a beat: a left child's for g, or the root's for the output.
`default_nettype none

module specsc_sums #(
    parameter LANES = @LANES@,  // PEs
    parameter CLIMB_LEVEL = @CLIMB_LEVEL@,  // words up to this level are in a register
    parameter INDEX_BITS = @INDEX_BITS@,  // log2 of the beats of the largest word
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter PLACE_BITS = @PLACE_BITS@,  // log2 N, less 2
    parameter INSTRUCTION_BITS = @INSTRUCTION_BITS@,
    parameter DATA_STAGE = @DATA_STAGE@,
    parameter READ_CYCLES = @READ_CYCLES@,
    parameter STORE_LEAD = @STORE_LEAD@  // cycles by which the root's word is read ahead of stage READ_CYCLES
) (
    input wire clk,

    // The beat in stage 0.
    input wire                        issue,
    input wire [INSTRUCTION_BITS-1:0] instruction,
    input wire [       BEAT_BITS-1:0] beat,

    input  wire [(1<<CLIMB_LEVEL)-1:0] word,    // see specsc_climb
    input  wire [    4*PLACE_BITS-1:0] places,
    output wire [           LANES-1:0] bits,    // in stage READ_CYCLES

    // The signs of the PEs' results.
    input wire                 write,
    input wire [          3:0] write_level,
    input wire [BEAT_BITS-1:0] write_beat,
    input wire [    LANES-1:0] new_signs
);
  localparam SLICE_BITS = CLIMB_LEVEL - $clog2(LANES);

  //@ fields instruction: stores left_is_frozen

  // The root's word is read from its end, which suits the transform behind it.
  wire [31:0] wide_beat = {{32 - BEAT_BITS{1'b0}}, beat};
  wire [INDEX_BITS-1:0] index = stores ? ~wide_beat[INDEX_BITS-1:0] : wide_beat[INDEX_BITS-1:0];
  wire [INDEX_BITS-1:0] data_index, used_index;
  wire data_is_frozen;
  specsc_cut #(.WIDTH(INDEX_BITS + 1), .STAGES(DATA_STAGE)) to_data (
      .clk(clk), .in({index, left_is_frozen}), .out({data_index, data_is_frozen}));

  wire [LANES-1:0] from_memory;
  wire [3:0] takes, used_takes;
  //@ each wide
  //@ fields instruction: level is_g lefts zero_rights wide_leaf_level
  wire [LANES-1:0] wide_bits;
  specsc_wide_sums #(@wide) wide (
      .clk(clk), .writes(issue && is_g), .level(level), .index(index), .lefts(lefts[@LEVELS@-1:CLIMB_LEVEL]),
      .zero_rights(zero_rights[@LEVELS@-1:CLIMB_LEVEL]), .leaf_level(wide_leaf_level),
      .data_index(data_index), .places(places), .bits(wide_bits), .takes(takes), .used_index(used_index),
      .used_bits(bits), .write(write), .write_level(write_level), .write_beat(write_beat), .new_signs(new_signs));
  specsc_cut #(.WIDTH(LANES), .STAGES(READ_CYCLES - DATA_STAGE)) memory_cut (
      .clk(clk), .in(wide_bits), .out(from_memory));
  wire unused_low_levels = &{lefts, zero_rights};
  //@ else
  wire unused_without_wide_words = &{issue, places, write, write_level, write_beat, new_signs};
  assign {from_memory, takes} = {{LANES{1'b0}}, 4'hf};
  //@ end

  specsc_cut #(.WIDTH(INDEX_BITS + 4), .STAGES(READ_CYCLES - DATA_STAGE)) data_to_use (
      .clk(clk), .in({data_index, data_is_frozen ? 4'h0 : takes}), .out({used_index, used_takes}));
  wire [LANES-1:0] in_time = word[used_index[SLICE_BITS-1:0]*LANES+:LANES];
  wire [LANES-1:0] slice;
  generate
    if (STORE_LEAD > 0) begin : ahead
      // The next frame starts behind the last store, and a check can replace the word at once.
      wire [SLICE_BITS-1:0] early_index;
      wire [LANES-1:0] early;
      wire early_stores, used_stores;
      specsc_cut #(.WIDTH(SLICE_BITS + 1), .STAGES(READ_CYCLES - STORE_LEAD)) to_read (
          .clk(clk), .in({index[SLICE_BITS-1:0], stores}), .out({early_index, early_stores}));
      specsc_cut #(.WIDTH(LANES + 1), .STAGES(STORE_LEAD)) read_to_use (
          .clk(clk), .in({word[early_index*LANES+:LANES], early_stores}), .out({early, used_stores}));
      assign slice = used_stores ? early : in_time;
    end else begin : in_step
      assign slice = in_time;
    end
  endgenerate
  assign bits = from_memory ^ (slice & {LANES / 4{used_takes}});

  wire unused_bits = &{instruction, wide_beat};
endmodule

`default_nettype wire
