// An assertion that any simulator can run. The bench fails a run in which one is printed.
`default_nettype none

module specsc_assert #(
    parameter MESSAGE = ""  // what has happened if it fails
) (
    input wire clk,
    input wire rst,
    input wire holds  // must be high at every clock edge outside a reset
);
  wire unused_in_synthesis = &{clk, rst, holds};
`ifndef SYNTHESIS
  always @(posedge clk) if (!rst && !holds) $display("FAIL %m: %0s", MESSAGE);
`endif
endmodule

`default_nettype wire
