// @title@
`default_nettype none

module specsc_decoder (
    input wire clk,
    input wire rst,  // synchronous and active high; one cycle is enough. The first frame then waits 1024 cycles

    // AXI4-Stream of a frame's E LLRs in sent order, one a beat, in two's complement. Positive means 0.
    // The header is read from the first beat. From bit 0 up it has:
    //   channel    2   0: uplink control information. 1: PDCCH. 2: PBCH
    //   A         11   payload bits
    //   E         15   sent bits, of all segments
    //   RNTI      16   of a PDCCH
    //   recovered  1   the frame has the N rate-recovered LLRs of each segment instead
    //   tag        8   anything; it leaves with the payload
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,
    input  wire [ 7:0] s_axis_tdata,
    input  wire        s_axis_tlast,
    input  wire [52:0] s_axis_tuser,

    // The A payload bits, the first in bit 0. The last beat is filled with zeros. Frames leave in the
    // order in which they came. With the last beat comes the status, which is 0 on the others:
    //   failed     1   the payload is not to be used
    //   damaged    1   the standard rules the header out, or tlast came at another beat than it says
    //   tag        8
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire [@BEAT@-1:0] m_axis_tdata,
    output wire m_axis_tlast,
    output wire [9:0] m_axis_tuser
);
  localparam LANES = @LANES@;  // PEs of a path
  localparam ROW_BITS = @ROW_BITS@;  // log2 of the words of the longest code
  localparam CHANNEL_BITS = @CHANNEL_BITS@;
  localparam LLR_BITS = @LLR_BITS@;
  localparam BEAT_BITS = @BEAT_BITS@;
  localparam INDEX_BITS = @INDEX_BITS@;
  localparam CHECK_BITS = @CHECK_BITS@;
  localparam FORCED_BITS = @FORCED_BITS@;

  // ---- From the input to the engine
  wire has_room, enters, is_laid_out, laid, decoded, has_leading_zero, is_last_segment, is_damaged, load, is_carrier;
  wire [3:0] level;
  wire [7:0] tag;
  wire [9:0] carrier_number, carrier_position;
  wire [10:0] payload_bits;
  wire [23:0] next_expected;
  wire [ROW_BITS-1:0] load_word;
  wire [LANES*CHANNEL_BITS-1:0] load_llrs;
  wire [INDEX_BITS:0] leaf_address;
  wire [FORCED_BITS+20:0] leaf;
  wire [ROW_BITS:0] column_address;
  wire [CHECK_BITS*LANES-1:0] columns;
  wire unused_pass = column_address[ROW_BITS];
  specsc_nr_front #(@nr_front) front (
      .clk(clk), .rst(rst), .valid(s_axis_tvalid), .ready(s_axis_tready), .llr(s_axis_tdata), .last(s_axis_tlast),
      .header(s_axis_tuser), .has_room(has_room), .enters(enters), .is_laid_out(is_laid_out), .buffer(laid),
      .level(level), .expected(next_expected), .has_leading_zero(has_leading_zero), .payload_bits(payload_bits),
      .is_last_segment(is_last_segment), .is_damaged(is_damaged), .tag(tag), .load(load), .load_word(load_word),
      .load_llrs(load_llrs), .is_carrier(is_carrier), .carrier_number(carrier_number),
      .carrier_position(carrier_position), .read_buffer(decoded), .leaf_address(leaf_address), .leaf(leaf),
      .column_row(column_address[ROW_BITS-1:0]), .columns(columns));

  wire [BEAT_BITS-1:0] row, store_beat;
  wire [2*LANES*LLR_BITS-1:0] llrs;
  //@ each channel
  specsc_channel #(@channel) half_@HALF@ (
      .clk(clk), .load(load), .load_buffer(laid), .load_word(load_word), .load_llrs(load_llrs), .buffer(decoded),
      .word({{32 - BEAT_BITS{1'b0}}, row}), .llrs(llrs[@HALF@*LANES*LLR_BITS+:LANES*LLR_BITS]));
  //@ end

  // ---- The engine
  wire running, renews, starts, store, store_buffer, store_passes;
  wire [3:0] root_level;
  wire [39:0] expected;
  wire [LANES-1:0] store_bits;
  assign expected[39:24] = 0;
  wire unused_bits = &{expected[39:CHECK_BITS], store_beat};
  specsc_list_engine #(@list_engine) engine (
      .clk(clk), .rst(rst), .starts(starts), .renews(renews), .root_level(root_level), .running(running), .row(row),
      .channel(llrs), .leaf_address(leaf_address), .leaf(leaf), .column_address(column_address), .columns(columns),
      .expected(expected[CHECK_BITS-1:0]), .store(store), .store_beat(store_beat), .store_bits(store_bits),
      .store_passes(store_passes));
  specsc_cut #(.WIDTH(1), .STAGES(@READ_CYCLES@)) beside_store (.clk(clk), .in(decoded), .out(store_buffer));

  // ---- From the engine to the output
  wire sent, is_decoded, sent_has_leading_zero, sent_is_last_segment, is_sent;
  wire [1:0] stored;
  wire [3:0] sent_level;
  wire [9:0] status;
  wire [10:0] sent_payload_bits;
  specsc_nr_segments #(@nr_segments) segments (
      .clk(clk), .rst(rst), .has_room(has_room), .enters(enters), .is_laid_out(is_laid_out), .laid_q(laid),
      .level(level), .expected(next_expected), .has_leading_zero(has_leading_zero), .payload_bits(payload_bits),
      .is_last_segment(is_last_segment), .is_damaged(is_damaged), .tag(tag), .running(running), .renews(renews),
      .starts(starts), .decoded_q(decoded), .root_level_q(root_level), .expected_q(expected[23:0]), .store(store),
      .store_buffer(store_buffer), .store_passes(store_passes), .stored(stored), .sent_q(sent),
      .is_decoded(is_decoded), .sent_level(sent_level), .sent_has_leading_zero(sent_has_leading_zero),
      .sent_payload_bits(sent_payload_bits), .sent_is_last_segment(sent_is_last_segment), .is_sent(is_sent),
      .status(status));
  specsc_nr_payload #(@nr_payload) payload (
      .clk(clk), .rst(rst), .is_carrier(is_carrier), .carrier_buffer(laid), .carrier_number(carrier_number),
      .carrier_position(carrier_position), .store(store), .store_buffer(store_buffer),
      .store_beat(store_beat[ROW_BITS-1:0]), .store_bits(store_bits), .stored(stored), .buffer(sent),
      .is_decoded(is_decoded), .level(sent_level), .has_leading_zero(sent_has_leading_zero),
      .payload_bits(sent_payload_bits), .is_last_segment(sent_is_last_segment), .is_sent(is_sent),
      .valid(m_axis_tvalid), .ready(m_axis_tready), .bits(m_axis_tdata), .last(m_axis_tlast));
  assign m_axis_tuser = m_axis_tlast ? status : 10'd0;
endmodule

`default_nettype wire
