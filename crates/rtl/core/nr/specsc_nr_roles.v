// Goes through a segment's positions, one a cycle, and says what each is: frozen, a parity-check bit,
// or one of the K bits. Two more steps follow the last position, which end specsc_nr_leaves.
`default_nettype none

module specsc_nr_roles #(
    parameter [255:0] PLACES = @PLACES@  // see specsc_nr_unsent
) (
    input wire clk,
    input wire rst,
    input wire starts,

    // The segment, from the next cycle on; see specsc_nr_sizes and specsc_nr_scan.
    input wire [ 3:0] level,
    input wire [ 9:0] first_sent,
    input wire [10:0] end_sent,
    input wire [ 9:0] weakened,
    input wire [ 9:0] last_rank,
    input wire        has_parity,
    input wire [23:0] parity_positions,

    output wire       reads,
    output wire [9:0] read_position,

    // Two cycles later.
    output wire        is_step,
    output wire [10:0] position,
    output wire        is_position,    // it is below N
    output wire        is_shortened,
    output wire        is_carrier,     // it has one of the K bits
    output reg  [ 2:0] is_parity_q,    // it is that parity-check bit
    output reg  [ 2:0] feeds_parity_q  // as a carrier, it is part of that one's sum
);
  localparam PERIOD = 5;  // of the register that makes the parity-check bits

  reg [10:0] position_q;
  reg is_running_q;
  wire [10:0] n = 11'd1 << level;
  assign {reads, read_position} = {is_running_q && (position_q & n) == 0, position_q[9:0]};
  always @(posedge clk) begin
    {is_running_q, position_q} <= {is_running_q && position_q != (n | 11'd1), position_q + 11'd1};
    if (starts) {is_running_q, position_q} <= {1'b1, 11'd0};
    if (rst) is_running_q <= 1'b0;
  end

  wire [9:0] rank;
  wire [10:0] position1;
  wire is_barred;
  specsc_nr_ranks #(@nr_ranks) ranks (.clk(clk), .address(n | position_q), .word(rank));
  specsc_nr_unsent #(.PLACES(PLACES)) unsent (
      .clk(clk), .position(read_position), .level(level), .first_sent(first_sent), .end_sent(end_sent),
      .weakened(weakened), .is_shortened_q(is_shortened), .is_barred_q(is_barred));
  specsc_valid #(.STAGES(2)) step_valid (.clk(clk), .rst(rst), .in(is_running_q), .out(is_step));
  specsc_valid #(.STAGES(2)) position_valid (.clk(clk), .rst(rst), .in(reads), .out(is_position));
  specsc_cut #(.WIDTH(11), .STAGES(1)) first_cut (.clk(clk), .in(position_q), .out(position1));
  specsc_cut #(.WIDTH(11), .STAGES(1)) second_cut (.clk(clk), .in(position1), .out(position));

  function is_period(input [7:0] distance);
    integer d;
    begin
      is_period = 1'b0;
      for (d = PERIOD; d < 256; d = d + PERIOD) if (distance == d[7:0]) is_period = 1'b1;
    end
  endfunction

  reg is_reliable_q;
  always @(posedge clk) begin : classify
    integer i;
    is_reliable_q <= rank <= last_rank;
    for (i = 0; i < 3; i = i + 1) begin
      is_parity_q[i] <= has_parity && position1 == {3'd0, parity_positions[8*i+:8]};
      feeds_parity_q[i] <= has_parity && position1[7:0] < parity_positions[8*i+:8]
          && is_period(parity_positions[8*i+:8] - position1[7:0]);
    end
  end
  assign is_carrier = is_position && is_reliable_q && !is_barred && is_parity_q == 0;
endmodule

`default_nettype wire
