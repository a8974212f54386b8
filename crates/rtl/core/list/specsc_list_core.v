// The list decoder of one code without its ports: the channel's memory, the code's tables, and the
// engine. It has one slot, and stands where specsc_core does.
`default_nettype none

module specsc_list_core #(
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter LANES = @LANES@,  // PEs of a path
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter INDEX_BITS = @INDEX_BITS@,  // of a leaf's number
    parameter CHECK_BITS = @CHECK_BITS@,  // of a syndrome, and at least 1
    parameter FORCED_BITS = @FORCED_BITS@,
    parameter READ_CYCLES = @READ_CYCLES@
) (
    input wire clk,
    input wire rst,

    // See specsc_core.
    input  wire                            load,
    input  wire [         BUFFER_BITS-1:0] load_buffer,
    input  wire [LEVELS-$clog2(LANES)-1:0] load_word,
    input  wire [  LANES*CHANNEL_BITS-1:0] load_llrs,
    input  wire                            starts,
    output wire                            running,
    output wire                            store,
    output wire [         BUFFER_BITS-1:0] store_buffer,
    output wire [LEVELS-$clog2(LANES)-1:0] store_beat,
    output wire [               LANES-1:0] store_bits,
    output wire                            store_passes   // the word's check holds
);
  localparam ROW_BITS = LEVELS - $clog2(LANES);

  reg [BUFFER_BITS-1:0] buffer_q;
  always @(posedge clk) if (starts) buffer_q <= load_buffer;
  specsc_cut #(.WIDTH(BUFFER_BITS), .STAGES(READ_CYCLES)) beside_read (.clk(clk), .in(buffer_q), .out(store_buffer));

  wire [BEAT_BITS-1:0] row, beat;
  wire [2*LANES*LLR_BITS-1:0] llrs;
  //@ each channel
  specsc_channel #(@channel) half_@HALF@ (
      .clk(clk), .load(load), .load_buffer(load_buffer), .load_word(load_word), .load_llrs(load_llrs),
      .buffer(buffer_q), .word({{32 - BEAT_BITS{1'b0}}, row}), .llrs(llrs[@HALF@*LANES*LLR_BITS+:LANES*LLR_BITS]));
  //@ end

  wire [INDEX_BITS:0] leaf_address;
  wire [LEVELS+FORCED_BITS+10:0] leaf;
  specsc_list_leaf_table #(@list_leaf_table) leaf_table (.clk(clk), .address(leaf_address), .leaf(leaf));

  wire [ROW_BITS:0] column_address;
  wire [CHECK_BITS*LANES-1:0] columns;
  wire [CHECK_BITS-1:0] expected;
  //@ each list_columns
  specsc_list_columns #(@list_columns) column_table (
      .clk(clk), .address(column_address), .columns(columns), .expected(expected));
  //@ else
  wire unused_without_check = &column_address;
  assign {columns, expected} = 0;
  //@ end

  specsc_list_engine #(@list_engine) engine (
      .clk(clk), .rst(rst), .starts(starts), .renews(1'b0), .root_level(LEVELS[3:0]), .running(running), .row(row),
      .channel(llrs), .leaf_address(leaf_address), .leaf(leaf), .column_address(column_address), .columns(columns),
      .expected(expected), .store(store), .store_beat(beat), .store_bits(store_bits), .store_passes(store_passes));
  assign store_beat = beat[ROW_BITS-1:0];
  wire unused_beat = &beat;
endmodule

`default_nettype wire
