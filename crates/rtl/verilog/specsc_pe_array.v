// PES processing elements: f or g in sign and magnitude. A zero always has the sign 0.
module specsc_pe_array #(
    parameter PES    = 2,
    parameter MAG    = 5,
    parameter STAGES = 0
) (
    input  wire                   clk,
    input  wire                   clear,
    input  wire                   issue,
    input  wire                   last,
    input  wire [           15:0] index,
    input  wire                   is_g,
    input  wire [PES*(MAG+1)-1:0] a,
    input  wire [PES*(MAG+1)-1:0] b,
    input  wire [        PES-1:0] left,
    output wire                   write,
    output wire                   arrived,
    output wire [           15:0] write_index,
    output wire [PES*(MAG+1)-1:0] results
);
  localparam OPERAND_STAGES = STAGES > 0 ? 1 : 0;

  wire [PES-1:0] a_signs, b_signs;
  wire [PES*MAG-1:0] a_magnitudes, b_magnitudes;
  reg [PES-1:0] signs;
  reg [PES*MAG-1:0] magnitudes;

  specsc_delay #(.WIDTH(2 * PES * (MAG + 1)), .CYCLES(OPERAND_STAGES)) operands (
      .clk(clk), .clear(1'b0),
      .in({a[PES*MAG+:PES] ^ (left & {PES{is_g}}), a[0+:PES*MAG], b}),
      .out({a_signs, a_magnitudes, b_signs, b_magnitudes}));

  reg [MAG-1:0] x, y;
  reg [MAG:0] sum, difference;
  reg opposed, x_is_less;
  integer i;
  always @*
    for (i = 0; i < PES; i = i + 1) begin
      x = a_magnitudes[i*MAG+:MAG];
      y = b_magnitudes[i*MAG+:MAG];
      sum = {1'b0, x} + {1'b0, y};
      difference = {1'b0, x} - {1'b0, y};
      x_is_less = difference[MAG];
      opposed = a_signs[i] ^ b_signs[i];
      if (!is_g) begin
        magnitudes[i*MAG+:MAG] = x_is_less ? x : y;
        signs[i] = opposed && x != 0 && y != 0;
      end else if (opposed) begin
        magnitudes[i*MAG+:MAG] = x_is_less ? y - x : difference[MAG-1:0];
        signs[i] = x_is_less ? b_signs[i] : a_signs[i] && x != y;
      end else begin
        magnitudes[i*MAG+:MAG] = sum[MAG-1:0] | {MAG{sum[MAG]}};  // saturates
        signs[i] = b_signs[i];
      end
    end

  specsc_delay #(.WIDTH(PES * (MAG + 1)), .CYCLES(STAGES - OPERAND_STAGES)) outputs (
      .clk(clk), .clear(1'b0), .in({signs, magnitudes}), .out(results));
  specsc_delay #(.WIDTH(18), .CYCLES(STAGES)) control (
      .clk(clk), .clear(clear), .in({issue, last, index}), .out({write, arrived, write_index}));
endmodule
