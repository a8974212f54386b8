// From a frame's header and sent LLRs to what the engine needs, in two stages of a segment each.
//
// The first takes the LLRs in, and meanwhile finds the information bits. The second, the layout, goes
// through the N positions, and writes the channel's LLRs, the check and the leaves.
`default_nettype none

module specsc_nr_front #(
    parameter LANES = @LANES@,  // positions in a word
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter SUM_BITS = @SUM_BITS@,  // of an LLR's copies
    parameter INDEX_BITS = @INDEX_BITS@,  // of a leaf's number
    parameter CHECK_BITS = @CHECK_BITS@,
    parameter FORCED_BITS = @FORCED_BITS@
) (
    input wire clk,
    input wire rst,

    // See specsc_decoder.
    input  wire        valid,
    output wire        ready,
    input  wire [ 7:0] llr,
    input  wire        last,
    input  wire [52:0] header,

    // See specsc_nr_segments.
    input  wire        has_room,
    output wire        enters,
    output wire        is_laid_out,
    input  wire        buffer,
    output wire [ 3:0] level,
    output wire [23:0] expected,
    output wire        has_leading_zero,
    output wire [10:0] payload_bits,
    output wire        is_last_segment,
    output wire        is_damaged,
    output wire [ 7:0] tag,

    // See specsc_channel and specsc_nr_payload.
    output wire                          load,
    output wire [     9-$clog2(LANES):0] load_word,
    output wire [LANES*CHANNEL_BITS-1:0] load_llrs,
    output wire                          is_carrier,
    output wire [                   9:0] carrier_number,
    output wire [                   9:0] carrier_position,

    // See specsc_list_engine.
    input  wire                        read_buffer,
    input  wire [        INDEX_BITS:0] leaf_address,
    output wire [    FORCED_BITS+20:0] leaf,
    input  wire [   9-$clog2(LANES):0] column_row,
    output wire [CHECK_BITS*LANES-1:0] columns
);
  localparam [1:0] UPLINK = 2'd0, PDCCH = 2'd1;

  // ---- The first stage
  wire sizes, is_legal, is_two, is_recovered, begins_frame, begins_segment, has_llr, offers, filled;
  wire has_parity, has_light_row, is_recovering, is_scanning, is_ordering;
  wire [1:0] channel;
  wire [7:0] side;
  wire [9:0] first_sent, weakened, last_rank;
  wire [10:0] a, k, end_sent;
  wire [14:0] e, sent;
  wire [15:0] rnti;
  wire [23:0] parity_positions, of_ones;
  wire is_uplink = channel == UPLINK;
  specsc_nr_intake #(@nr_intake) intake (
      .clk(clk), .rst(rst), .valid(valid), .ready(ready), .last(last), .header(header), .channel_q(channel), .a_q(a),
      .e_q(e), .rnti_q(rnti), .is_recovered_q(is_recovered), .tag_q(tag), .sizes(sizes), .is_legal(is_legal),
      .is_two(is_two), .sent(sent), .level(level), .begins_frame(begins_frame), .begins_segment(begins_segment),
      .has_llr(has_llr), .is_busy(is_recovering || is_scanning || is_ordering), .offers(offers), .is_taken(enters),
      .buffer_q(filled), .is_last_segment(is_last_segment), .is_damaged_q(is_damaged));
  specsc_nr_sizes #(@nr_sizes) sizing (
      .clk(clk), .starts(sizes), .channel(channel), .a(a), .e(e), .is_legal_q(is_legal), .is_two_q(is_two),
      .has_parity_q(has_parity), .has_light_row_q(has_light_row), .k_q(k), .sent_q(sent), .level_q(level),
      .first_sent_q(first_sent), .end_sent_q(end_sent), .weakened_q(weakened), .side(side));
  specsc_nr_scan #(@nr_scan) scan (
      .clk(clk), .rst(rst), .starts(begins_frame), .has_parity(has_parity), .has_light_row(has_light_row), .k(k),
      .level(level), .first_sent(first_sent), .end_sent(end_sent), .weakened(weakened), .is_busy_q(is_scanning),
      .last_rank_q(last_rank), .parity_positions_q(parity_positions));

  wire [7:0] order_index, distance;
  specsc_nr_order #(@nr_order) order (
      .clk(clk), .rst(rst), .starts(begins_frame && !is_uplink), .buffer(filled), .k(k), .is_busy_q(is_ordering),
      .of_ones_q(of_ones), .index(order_index), .distance(distance));

  wire reads;
  wire [9:0] read_position;
  wire [SUM_BITS-1:0] sum;
  specsc_nr_recovery #(@nr_recovery) recovery (
      .clk(clk), .rst(rst), .is_busy(is_recovering), .starts(begins_segment), .buffer(filled), .valid(has_llr),
      .llr(llr), .is_uplink(is_uplink), .is_recovered(is_recovered), .sent(sent), .side(side), .level(level),
      .first_sent(first_sent), .reads(reads), .read_position(read_position), .sum(sum));

  assign expected = channel == PDCCH ? of_ones ^ {8'd0, rnti} : 24'd0;
  assign has_leading_zero = !is_last_segment && a[0];
  assign payload_bits = is_two ? {1'b0, a[10:1]} + {10'd0, is_last_segment && a[0]} : a;

  // ---- The segment that is laid out
  reg is_laying_q, is_uplink_q, is_recovered_q, has_parity_q, has_leading_zero_q;
  reg [3:0] level_q;
  reg [9:0] first_sent_q, weakened_q, last_rank_q;
  reg [10:0] k_q, end_sent_q, payload_bits_q;
  reg [23:0] parity_positions_q;
  wire is_step, is_later_step;
  wire [1:0] is_searching;
  assign enters = offers && has_room && !is_laying_q;
  assign is_laid_out = is_laying_q && is_searching == 0 && !is_later_step;
  always @(posedge clk) begin
    if (enters) begin
      {is_uplink_q, is_recovered_q, has_parity_q, has_leading_zero_q} <= {is_uplink, is_recovered, has_parity, has_leading_zero};
      {level_q, first_sent_q, end_sent_q, weakened_q} <= {level, first_sent, end_sent, weakened};
      {last_rank_q, parity_positions_q, k_q, payload_bits_q} <= {last_rank, parity_positions, k, payload_bits};
    end
    is_laying_q <= !rst && (enters || (is_laying_q && !is_laid_out));
  end

  wire is_position, is_shortened, carries;
  wire [10:0] position, later_position;
  wire [2:0] is_parity, feeds_parity;
  specsc_nr_roles #(@nr_roles) roles (
      .clk(clk), .rst(rst), .starts(enters), .level(level_q), .first_sent(first_sent_q), .end_sent(end_sent_q),
      .weakened(weakened_q), .last_rank(last_rank_q), .has_parity(has_parity_q),
      .parity_positions(parity_positions_q), .reads(reads), .read_position(read_position), .is_step(is_step),
      .position(position), .is_position(is_position), .is_shortened(is_shortened), .is_carrier(carries),
      .is_parity_q(is_parity), .feeds_parity_q(feeds_parity));
  specsc_nr_loader #(@nr_loader) loader (
      .clk(clk), .level(level_q), .sum(sum), .is_position(is_position), .position(position[9:0]),
      .is_shortened(is_shortened && !is_recovered_q), .load_q(load), .word_q(load_word), .llrs_q(load_llrs));

  wire is_later_position, is_information, is_forced;
  wire [FORCED_BITS-1:0] forced_by;
  specsc_nr_columns #(@nr_columns) check (
      .clk(clk), .rst(rst), .starts(enters), .buffer(buffer), .is_uplink(is_uplink_q), .has_parity(has_parity_q),
      .k(k_q), .has_leading_zero(has_leading_zero_q), .payload_bits(payload_bits_q), .is_step(is_step),
      .position(position), .is_position(is_position), .is_carrier(carries), .is_parity(is_parity),
      .feeds_parity(feeds_parity), .order_index(order_index), .distance(distance), .is_later_step(is_later_step),
      .position2_q(later_position), .is_position2_q(is_later_position), .is_carrier2_q(is_carrier),
      .number2_q(carrier_number), .is_information(is_information), .is_forced(is_forced), .forced_by(forced_by),
      .read_buffer(read_buffer), .read_row(column_row), .columns(columns));
  assign carrier_position = later_position[9:0];

  // ---- The leaves of each pass
  wire [2*(FORCED_BITS+21)-1:0] leaves;
  //@ each nr_leaves
  specsc_nr_leaves #(@nr_leaves) pass_@IS_LIST@ (
      .clk(clk), .rst(rst), .starts(enters), .buffer(buffer), .root_level(enters ? level : level_q),
      .is_step(is_later_step), .position(later_position), .is_position(is_later_position),
      .is_information(is_information), .is_forced(is_forced), .forced_by(forced_by),
      .is_busy_q(is_searching[@IS_LIST@]), .read_buffer(read_buffer), .read_index(leaf_address[INDEX_BITS-1:0]),
      .leaf(leaves[@IS_LIST@*(FORCED_BITS+21)+:FORCED_BITS+21]));
  //@ end
  //@ each nr_leaves if IS_FIRST
  //@ else
  assign {is_searching[0], leaves[0+:FORCED_BITS+21]} = 0;
  //@ end
  reg reads_list_q;
  always @(posedge clk) reads_list_q <= leaf_address[INDEX_BITS];
  assign leaf = reads_list_q ? leaves[FORCED_BITS+21+:FORCED_BITS+21] : leaves[0+:FORCED_BITS+21];
endmodule

`default_nettype wire
