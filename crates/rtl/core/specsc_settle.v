// Delays a start until the operations that were issued before it are complete.
module specsc_settle (
    input  wire       clk,
    input  wire       arm,
    input  wire       forget,     // an earlier start
    input  wire       cancel,     // that, and this cycle's too
    input  wire [2:0] issued,     // counts of operations
    input  wire [2:0] completed,
    output wire       go
);
  reg armed_q;
  reg [2:0] ticket_q;
  wire is_armed = arm || (armed_q && !forget);
  assign go = arm ? completed == issued : is_armed && completed == ticket_q;

  always @(posedge clk) begin
    armed_q <= is_armed && !go && !cancel;
    if (arm) ticket_q <= issued;
  end
endmodule
