// CYCLES pipeline registers in a row; a wire if CYCLES is 0.
module specsc_delay #(
    parameter WIDTH  = 1,
    parameter CYCLES = 1
) (
    input  wire             clk,
    input  wire             clear,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out
);
  generate
    if (CYCLES == 0) begin : direct
      wire unused = &{clk, clear};
      assign out = in;
    end else begin : registered
      reg  [    CYCLES*WIDTH-1:0] stages;
      wire [(CYCLES+1)*WIDTH-1:0] line = {stages, in};
      always @(posedge clk) stages <= clear ? 0 : line[CYCLES*WIDTH-1:0];
      assign out = line[CYCLES*WIDTH+:WIDTH];
    end
  endgenerate
endmodule
