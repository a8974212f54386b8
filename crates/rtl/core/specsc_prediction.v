// The signs of a child, for an early check, before the f or g that works out its LLRs.
//
// The signs of f are the XOR of the parent's. Those of g also depend on which of |a| and |b| is
// larger, which f has found out, so that is kept here.
`default_nettype none

module specsc_prediction #(
    parameter SIZE        = 1,  // of the child
    parameter LANES       = 1,  // the results that one beat gives it
    parameter BEAT_BITS   = 1,
    parameter HAS_R1_LEFT = 0,  // 1: a left child can be an R1 leaf, which passes in spite of a zero
    parameter ZERO_CHUNK  = 1,  // see specsc_any
    parameter ZERO_STAGES = 0
) (
    input wire clk,

    // A beat of the f that feeds this level; see specsc_pes.
    input wire                 write,
    input wire [BEAT_BITS-1:0] write_beat,
    input wire [    LANES-1:0] a_larger,
    input wire [    LANES-1:0] tied,

    input wire [2*SIZE-1:0] parent_signs,
    input wire [2*SIZE-1:0] parent_zeros,
    input wire              parent_has_zero,
    input wire [  SIZE-1:0] left,             // the left child's word
    input wire              is_right,         // the child that is checked
    input wire              predicts,         // its check starts

    output wire [SIZE-1:0] signs,
    output wire            has_zero  // ZERO_STAGES later
);
  localparam BEATS = SIZE / LANES;

  wire [SIZE-1:0] a, b, a_zero, b_zero;
  assign {b, a} = parent_signs;
  assign {b_zero, a_zero} = HAS_R1_LEFT ? parent_zeros : {2 * SIZE{1'b0}};

  // If f is dropped the left child had no error, and g has the sign of b wherever that is not 0.
  reg [SIZE-1:0] a_larger_q, tied_q;
  always @(posedge clk) begin : compare
    integer i;
    if (predicts && !is_right) {a_larger_q, tied_q} <= {b_zero, a_zero & b_zero};
    for (i = 0; i < BEATS; i = i + 1)
      if (write && {{32 - BEAT_BITS{1'b0}}, write_beat} % BEATS == i)
        {a_larger_q[i*LANES+:LANES], tied_q[i*LANES+:LANES]} <= {a_larger, tied};
  end

  wire [SIZE-1:0] opposed = a ^ b ^ left;
  wire [SIZE-1:0] of_g = (b ^ (opposed & a_larger_q)) & ~(opposed & tied_q);
  wire [SIZE-1:0] of_f = (a ^ b) & ~a_zero & ~b_zero;
  wire g_has_zero;
  specsc_any #(.WIDTH(SIZE), .CHUNK(ZERO_CHUNK), .STAGES(ZERO_STAGES)) any_tie (
      .clk(clk), .bits(tied_q & (opposed | a_larger_q)), .any(g_has_zero));
  assign signs = is_right ? of_g : of_f;
  assign has_zero = is_right ? g_has_zero : parent_has_zero;
endmodule

`default_nettype wire
