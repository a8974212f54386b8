// Goes down the reliability sequence, a position a cycle, until it has all the information bits
// (TS 38.212, 5.3.1.2). The last one's rank then tells every position's role.
`default_nettype none

module specsc_nr_scan #(
    parameter [255:0] PLACES = @PLACES@  // see specsc_nr_unsent
) (
    input wire clk,
    input wire rst,
    input wire starts,

    // See specsc_nr_sizes.
    input wire        has_parity,
    input wire        has_light_row,
    input wire [10:0] k,
    input wire [ 3:0] level,
    input wire [ 9:0] first_sent,
    input wire [10:0] end_sent,
    input wire [ 9:0] weakened,

    output reg        is_busy_q,
    output reg [ 9:0] last_rank_q,
    output reg [23:0] parity_positions_q  // three of them; such a code has at most 256 bits
);
  reg [9:0] rank_q;
  wire [9:0] position, later_position;
  wire is_barred, unused_shortened;
  specsc_nr_sequence #(@nr_sequence) reliability (.clk(clk), .address(11'd1 << level | {1'b0, rank_q}), .word(position));
  specsc_nr_unsent #(.PLACES(PLACES)) unsent (
      .clk(clk), .position(position), .level(level), .first_sent(first_sent), .end_sent(end_sent),
      .weakened(weakened), .is_shortened_q(unused_shortened), .is_barred_q(is_barred));
  specsc_cut #(.WIDTH(10), .STAGES(2)) beside_unsent (.clk(clk), .in(position), .out(later_position));
  wire unused_long_position = &later_position[9:8];

  reg [3:0] weight, least_weight_q;
  always @* begin : weigh_row
    integer b;
    weight = 0;
    for (b = 0; b < 8; b = b + 1) weight = weight + {3'd0, later_position[b]};
  end

  reg [2:0] is_valid_q;
  reg [10:0] left_q;  // information bits, with the parity-check ones
  wire takes = is_busy_q && is_valid_q[2] && !is_barred;
  always @(posedge clk) begin
    {rank_q, is_valid_q} <= {rank_q + 10'd1, is_valid_q[1:0], 1'b1};
    if (takes) begin
      {is_busy_q, left_q, last_rank_q} <= {left_q != 1, left_q - 11'd1, rank_q - 10'd3};
      if (left_q > 3 ? weight < least_weight_q : left_q == 3 && !has_light_row)
        {parity_positions_q[7:0], least_weight_q} <= {later_position[7:0], weight};
      if (left_q == 2) parity_positions_q[15:8] <= later_position[7:0];
      if (left_q == 1) parity_positions_q[23:16] <= later_position[7:0];
    end
    if (starts) {is_busy_q, rank_q, is_valid_q, least_weight_q, left_q} <= {1'b1, 13'd0, 4'd15, k + (has_parity ? 11'd3 : 11'd0)};
    if (rst) is_busy_q <= 1'b0;
  end
endmodule

`default_nettype wire
