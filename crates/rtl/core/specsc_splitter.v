// Holds one wide beat of the input port, and hands it to a core piece by piece, the lowest first.
// The port is free for another core meanwhile. With four pieces:
//
//   wide beat taken   A           B
//   piece offered        A0 A1 A2 A3 B0 B1 B2 B3
`default_nettype none

module specsc_splitter #(
    parameter PIECES     = 2,  // in a wide beat; a power of two, from 2
    parameter PIECE_BITS = 8   // in a beat of the core
) (
    input wire clk,
    input wire rst,

    // From the port. A beat is taken while the last piece of the one before it leaves.
    input  wire                         wide_valid,
    output wire                         wide_ready,
    input  wire [PIECES*PIECE_BITS-1:0] wide_bits,
    input  wire                         wide_last,   // it ends a frame

    // To the core.
    output reg                   valid_q,
    input  wire                  ready,
    output wire [PIECE_BITS-1:0] bits,
    output wire                  last      // the last piece of a beat that ends a frame
);
  reg [PIECES*PIECE_BITS-1:0] held_q;
  reg [$clog2(PIECES)-1:0] piece_q;
  reg ends_frame_q;

  wire gives = valid_q && ready, is_last_piece = &piece_q;
  assign wide_ready = !valid_q || (ready && is_last_piece);
  assign bits = held_q[piece_q*PIECE_BITS+:PIECE_BITS];
  assign last = ends_frame_q && is_last_piece;

  always @(posedge clk) begin
    if (wide_ready) valid_q <= wide_valid;
    if (wide_ready && wide_valid) {held_q, ends_frame_q} <= {wide_bits, wide_last};
    if (gives) piece_q <= piece_q + 1'b1;
    if (rst) {valid_q, piece_q} <= 0;
  end
endmodule

`default_nettype wire
