// The LLRs of one small level, in registers, for each frame in flight.
`default_nettype none

module specsc_llr_registers #(
    parameter LANES       = 4,  // PEs
    parameter HALF        = 1,  // LLRs in half a node; at most LANES
    parameter LLR_BITS    = 6,
    parameter STORED_BITS = 6,  // the width of this level's LLRs
    parameter FRAMES      = 1,
    parameter FRAME_BITS  = 1
) (
    input wire clk,

    // The PEs' results. A node of one word or less has both its halves in them.
    input wire                      write_a,
    input wire                      write_b,
    input wire [    FRAME_BITS-1:0] write_frame,
    input wire [LANES*LLR_BITS-1:0] results,

    // In the same cycle. Both halves are 0 unless `read` is high, and so are the lanes beyond them.
    input  wire                      read,
    input  wire [    FRAME_BITS-1:0] read_frame,
    output reg  [LANES*LLR_BITS-1:0] a,
    output reg  [LANES*LLR_BITS-1:0] b
);
  localparam WORD = HALF * STORED_BITS;
  localparam SECOND = HALF < LANES ? HALF : 0;  // the lane in which the second half begins

  wire unused_lanes = &results;
  wire [WORD-1:0] new_a, new_b;
  specsc_resize #(.LANES(2 * HALF), .IN_BITS(LLR_BITS), .OUT_BITS(STORED_BITS)) narrow (
      .in({results[SECOND*LLR_BITS+:HALF*LLR_BITS], results[0+:HALF*LLR_BITS]}), .out({new_b, new_a}));

  reg [FRAMES*WORD-1:0] a_q, b_q;
  always @(posedge clk) begin : store
    integer f;
    for (f = 0; f < FRAMES; f = f + 1)
      if (FRAMES == 1 || write_frame == f[FRAME_BITS-1:0]) begin
        if (write_a) a_q[f*WORD+:WORD] <= new_a;
        if (write_b) b_q[f*WORD+:WORD] <= new_b;
      end
  end

  reg [WORD-1:0] held_a, held_b;
  always @* begin : choose_frame
    integer f;
    {held_a, held_b} = 0;
    for (f = 0; f < FRAMES; f = f + 1)
      if (FRAMES == 1 || read_frame == f[FRAME_BITS-1:0]) {held_a, held_b} = {a_q[f*WORD+:WORD], b_q[f*WORD+:WORD]};
  end

  wire [HALF*LLR_BITS-1:0] wide_a, wide_b;
  specsc_resize #(.LANES(2 * HALF), .IN_BITS(STORED_BITS), .OUT_BITS(LLR_BITS)) widen (
      .in({held_b, held_a}), .out({wide_b, wide_a}));
  always @* begin
    {a, b} = 0;
    if (read) {a[HALF*LLR_BITS-1:0], b[HALF*LLR_BITS-1:0]} = {wide_a, wide_b};
  end
endmodule

`default_nettype wire
