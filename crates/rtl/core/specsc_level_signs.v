// The hard decisions of one level of the tree, and where its LLRs are 0.
`default_nettype none

module specsc_level_signs #(
    parameter SIZE        = 1,  // of a node
    parameter LANES       = 1,  // the results that one beat gives it
    parameter BEAT_BITS   = 1,
    parameter IS_ROOT     = 0,  // 1: only `replaces` writes it, and with its zeros
    parameter KEEPS_ZEROS = 0,  // 1: `zeros_q` and `has_zero` are built
    parameter ZERO_CHUNK  = 1,  // see specsc_any
    parameter ZERO_STAGES = 0
) (
    input wire clk,

    // The PEs' results for this level.
    input wire                 write,
    input wire [BEAT_BITS-1:0] write_beat,
    input wire [    LANES-1:0] new_signs,
    input wire [    LANES-1:0] new_zeros,

    // All signs at once: the channel's for the root, and else those of an early check.
    input wire            replaces,
    input wire [SIZE-1:0] other_signs,
    input wire [SIZE-1:0] other_zeros,

    output reg  [SIZE-1:0] signs_q,
    output wire [SIZE-1:0] replaced,  // `signs_q`, or the other signs as they come
    output reg  [SIZE-1:0] signs_d,   // those, with this cycle's results
    output wire [SIZE-1:0] zeros_q,
    output wire            has_zero   // ZERO_STAGES after `zeros_q`
);
  localparam BEATS = SIZE / LANES;

  assign replaced = replaces && !IS_ROOT ? other_signs : signs_q;
  reg [SIZE-1:0] zeros_d;
  always @* begin : update
    integer i;
    {signs_d, zeros_d} = {replaced, zeros_q};
    for (i = 0; i < BEATS; i = i + 1)
      if (!IS_ROOT && write && {{32 - BEAT_BITS{1'b0}}, write_beat} % BEATS == i)
        {signs_d[i*LANES+:LANES], zeros_d[i*LANES+:LANES]} = {new_signs, new_zeros};
  end
  wire loads = IS_ROOT && replaces;
  always @(posedge clk) signs_q <= loads ? other_signs : signs_d;

  generate
    if (KEEPS_ZEROS) begin : with_zeros
      specsc_cut #(.WIDTH(SIZE), .STAGES(1)) register (
          .clk(clk), .in(loads ? other_zeros : zeros_d), .out(zeros_q));
      specsc_any #(.WIDTH(SIZE), .CHUNK(ZERO_CHUNK), .STAGES(ZERO_STAGES)) any_zero (
          .clk(clk), .bits(zeros_q), .any(has_zero));
    end else begin : without_zeros
      wire unused_zeros = &{other_zeros, zeros_d};
      assign {zeros_q, has_zero} = 0;
    end
  endgenerate
endmodule

`default_nettype wire
