// The valid bit of a check or a job on its way through a pipeline, which can be flushed.
`default_nettype none

module specsc_token #(
    parameter STAGES = 0  // registers
) (
    input  wire            clk,
    input  wire            enters,
    input  wire            forgets,  // the tokens that entered before this cycle vanish at once
    input  wire            flushes,  // all tokens vanish at the end of this cycle
    output wire [STAGES:0] at        // bit s: a token entered s cycles ago
);
  generate
    if (STAGES == 0) begin : direct
      wire unused_inputs = &{clk, forgets, flushes};
      assign at = enters;
    end else begin : registered
      reg [STAGES-1:0] line_q;
      assign at = {forgets ? {STAGES{1'b0}} : line_q, enters};
      always @(posedge clk) line_q <= flushes ? {STAGES{1'b0}} : at[STAGES-1:0];
    end
  endgenerate
endmodule

`default_nettype wire
