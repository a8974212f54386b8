// What rate matching does to a position of the mother code. It takes two cycles.
`default_nettype none

module specsc_nr_unsent #(
    parameter [255:0] PLACES = 0  // byte b: the place of sub-block b in the circular buffer
) (
    input wire       clk,
    input wire [9:0] position,

    // See specsc_nr_sizes.
    input wire [ 3:0] level,
    input wire [ 9:0] first_sent,
    input wire [10:0] end_sent,
    input wire [ 9:0] weakened,

    output reg is_shortened_q,
    output reg is_barred_q      // it is frozen, however reliable it is
);
  wire [9:0] place;
  specsc_nr_sub_blocks #(.BLOCKS(PLACES)) sub_blocks (.level(level), .in(position), .out(place));

  reg [9:0] place_q;
  reg is_weakened_q;
  wire is_shortened = {1'b0, place_q} >= end_sent;
  always @(posedge clk) begin
    {place_q, is_weakened_q} <= {place, position < weakened};
    {is_shortened_q, is_barred_q} <= {is_shortened, is_shortened || is_weakened_q || place_q < first_sent};
  end
endmodule

`default_nettype wire
