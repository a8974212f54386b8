// Raises `done` some `cycles` after a result has `arrived`, and keeps it up until cleared.
module specsc_hold (
    input  wire       clk,
    input  wire       clear,
    input  wire       arrived,
    input  wire [4:0] cycles,
    output wire       done
);
  reg       holding;
  reg [4:0] held;

  assign done = (arrived || holding) && held == cycles;

  always @(posedge clk)
    if (clear) begin
      holding <= 1'b0;
      held    <= 5'd0;
    end else if (arrived || holding) begin
      holding <= 1'b1;
      if (!done) held <= held + 5'd1;
    end
endmodule
