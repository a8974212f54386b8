// Gives the datapath to the frame that has asked for longest; on a tie, to the lowest slot.
`default_nettype none

module specsc_arbiter #(
    parameter FRAMES = 2  // in flight
) (
    input  wire              clk,
    input  wire              rst,
    input  wire [FRAMES-1:0] requests,
    input  wire [FRAMES-1:0] is_new,    // that request was not there in the cycle before
    input  wire              busy,      // an operation still has beats to issue
    output reg  [FRAMES-1:0] grants     // at most one, in the same cycle
);
  // A bit for each pair of slots i < j: frame i goes before frame j.
  localparam PAIRS = FRAMES * (FRAMES - 1) / 2;
  reg [PAIRS-1:0] precedes_q, precedes;

  always @* begin : choose
    integer i, j;
    grants = busy ? {FRAMES{1'b0}} : requests;
    for (j = 1; j < FRAMES; j = j + 1)
      for (i = 0; i < j; i = i + 1) begin
        precedes[j*(j-1)/2+i] = is_new[j] || (!is_new[i] && precedes_q[j*(j-1)/2+i]);
        grants[j] = grants[j] && !(requests[i] && precedes[j*(j-1)/2+i]);
        grants[i] = grants[i] && !(requests[j] && !precedes[j*(j-1)/2+i]);
      end
  end
  always @(posedge clk) precedes_q <= precedes;

  specsc_assert #(.MESSAGE("two frames have the datapath")) one_grant (
      .clk(clk), .rst(rst), .holds((grants & (grants - 1'b1)) == 0));
endmodule

`default_nettype wire
