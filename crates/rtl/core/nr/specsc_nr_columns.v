// Makes a segment's check, a position a cycle: what a 1 of `u` there adds to the syndrome.
//
// A bit with d bits behind it adds x^d, modulo the CRC's polynomial. The uplink's bits come in order,
// so there all columns are divided by the first, and follow from each other. Above the CRC's bits the
// syndrome has one for each parity-check bit and, as far as they fit, for each bit of padding.
`default_nettype none

module specsc_nr_columns #(
    parameter LANES = @LANES@,  // positions in a word
    parameter CHECK_BITS = @CHECK_BITS@,  // at least 24
    parameter FORCED_BITS = @FORCED_BITS@,
    parameter [10:0] CRC6 = @CRC6@,  // the polynomials, without their constant terms and divided by x
    parameter [10:0] CRC11 = @CRC11@
) (
    input wire clk,
    input wire rst,
    input wire starts,

    // The segment.
    input wire        buffer,
    input wire        is_uplink,
    input wire        has_parity,
    input wire [10:0] k,
    input wire        has_leading_zero,
    input wire [10:0] payload_bits,

    // See specsc_nr_roles.
    input wire        is_step,
    input wire [10:0] position,
    input wire        is_position,
    input wire        is_carrier,
    input wire [ 2:0] is_parity,
    input wire [ 2:0] feeds_parity,

    // See specsc_nr_order.
    output wire [7:0] order_index,
    input  wire [7:0] distance,

    // Two cycles later.
    output wire                   is_later_step,
    output reg  [           10:0] position2_q,
    output reg                    is_position2_q,
    output reg                    is_carrier2_q,
    output reg  [            9:0] number2_q,       // of a carrier, in the CRC's order
    output wire                   is_information,
    output wire                   is_forced,
    output wire [FORCED_BITS-1:0] forced_by,       // see specsc_list_walker

    // See specsc_list_syndromes.
    input  wire                        read_buffer,
    input  wire [ 9-$clog2(LANES):0]   read_row,
    output wire [CHECK_BITS*LANES-1:0] columns
);
  localparam LANE_LEVEL = $clog2(LANES);
  localparam PARITY_BIT = 6, UPLINK_PADDING_BIT = 11, DOWNLINK_PADDING_BIT = 24;

  // ---- Counting the carriers, and finding each one's number
  reg [9:0] count_q, count1_q;
  reg [10:0] position1_q;
  reg is_position1_q, is_carrier1_q, is_padding2_q;
  reg [2:0] is_parity1_q, feeds1_q, is_parity2_q, feeds2_q;
  assign order_index = count_q[7:0];
  wire [9:0] number = is_uplink ? count1_q : k[9:0] - 10'd1 - {2'd0, distance};
  wire is_padding = is_uplink ? has_leading_zero && count1_q == 0 : {1'b0, number} >= payload_bits && distance >= 24;
  wire unused_long_k = k[10];
  specsc_valid #(.STAGES(2)) step_valid (.clk(clk), .rst(rst), .in(is_step), .out(is_later_step));

  always @(posedge clk) begin
    count_q <= starts ? 10'd0 : count_q + {9'd0, is_carrier};
    {position1_q, is_position1_q, is_carrier1_q, count1_q} <= {position, is_position, is_carrier, count_q};
    {position2_q, is_position2_q, is_carrier2_q, number2_q} <= {position1_q, is_position1_q, is_carrier1_q, number};
    {is_parity1_q, feeds1_q, is_parity2_q, feeds2_q} <= {is_parity & {3{is_position}}, feeds_parity, is_parity1_q, feeds1_q};
    is_padding2_q <= is_carrier1_q && is_padding;
  end

  assign is_information = is_carrier2_q || is_parity2_q != 0;
  assign is_forced = is_padding2_q || is_parity2_q != 0;
  localparam [FORCED_BITS-1:0] BY_FIRST = PARITY_BIT + 1, BY_SECOND = PARITY_BIT + 2, BY_THIRD = PARITY_BIT + 3;
  assign forced_by = is_parity2_q[0] ? BY_FIRST : is_parity2_q[1] ? BY_SECOND : is_parity2_q[2] ? BY_THIRD : 0;

  // ---- The column
  wire [23:0] power;
  reg [10:0] quotient_q;
  specsc_nr_powers #(@nr_powers) powers (.clk(clk), .address(distance), .word(power));
  always @(posedge clk)
    if (starts) quotient_q <= 11'd1;
    else if (is_carrier2_q) quotient_q <= quotient_q >> 1 ^ (has_parity ? CRC6 : CRC11) & {11{quotient_q[0]}};

  reg [39:0] column;
  always @* begin
    column = 0;
    if (is_carrier2_q) column[23:0] = is_uplink ? {13'd0, quotient_q | {2'd0, feeds2_q, {PARITY_BIT{1'b0}}}} : power;
    column[PARITY_BIT+:3] = column[PARITY_BIT+:3] | is_parity2_q;
    if (is_padding2_q && is_uplink) column[UPLINK_PADDING_BIT] = 1'b1;
    // A payload has at least one bit, so its padding starts at number 1.
    if (is_padding2_q && !is_uplink) column[DOWNLINK_PADDING_BIT+:16] = 16'd1 << number2_q[3:0] >> 1;
  end
  wire unused_column_bits = &column[39:CHECK_BITS];

  // ---- Words of columns
  reg [CHECK_BITS*LANES-1:0] word_q;
  reg [9-LANE_LEVEL:0] row_q;
  reg writes_q;
  always @(posedge clk) begin : gather
    integer b;
    for (b = 0; b < CHECK_BITS; b = b + 1) word_q[b*LANES+:LANES] <= {column[b], word_q[b*LANES+1+:LANES-1]};
    {writes_q, row_q} <= {is_position2_q && &position2_q[LANE_LEVEL-1:0], position2_q[9:LANE_LEVEL]};
  end
  specsc_memory #(@memory) memory (
      .clk(clk), .write(writes_q), .write_address({{21 + LANE_LEVEL{1'b0}}, buffer, row_q}), .write_data(word_q),
      .read_address({{21 + LANE_LEVEL{1'b0}}, read_buffer, read_row}), .read_data(columns));
endmodule

`default_nettype wire
