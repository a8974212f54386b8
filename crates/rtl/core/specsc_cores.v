// @title@
//
// @CORES@ like decoders behind one pair of ports. They take the frames in turn, and give their results in
// the same turn, so frames leave in the order in which they came. With two cores:
//
//   input    | frame 0 | frame 1 | frame 2 |         | frame 3 |
//   core 0             | decodes 0         | decodes 2         |
//   core 1                       | decodes 1                   | decodes 3
//   output                                 | 0 |               | 1 | 2 |
//
// Frame 3 enters once core 1 has room for it, and the result of frame 2 waits for that of frame 1.
`default_nettype none

module specsc_cores (
    input  wire clk,
    input  wire rst,  // synchronous and active high; one cycle is enough

    // AXI4-Stream of @PORT_LANES@ LLRs a beat, in two's complement, packed from bit 0 up. Positive means 0.
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire [@last_input_bit@:0] s_axis_tdata,
    input  wire s_axis_tlast,
    output wire framing_error,  // for one cycle, after a core has taken a beat whose tlast is wrong

    // The information bits, the first in bit 0. The last beat of a frame is filled with zeros.
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire [@last_output_bit@:0] m_axis_tdata,
    output wire m_axis_tlast
);
  localparam CORES = @CORES@;
  localparam PORT_BEATS = @PORT_BEATS@;  // of a frame at the input port
  localparam PIECE_BITS = @PIECE_BITS@;  // the LLRs of one beat of a core
  localparam CORE_INPUT_BITS = (PIECE_BITS + 7) / 8 * 8;  // the same in whole bytes
  localparam OUTPUT_BITS = @last_output_bit@ + 1;
  localparam TURN_BITS = $clog2(CORES);
  localparam BEAT_BITS = $clog2(PORT_BEATS < 2 ? 2 : PORT_BEATS);
  localparam [31:0] LAST_CORE = CORES - 1;
  localparam [31:0] LAST_BEAT = PORT_BEATS - 1;

  // ---- Whose turn it is. Input beats are counted, so a wrong tlast cannot split a frame between cores.
  reg [TURN_BITS-1:0] input_turn_q, output_turn_q;
  reg [BEAT_BITS-1:0] beat_q;
  wire takes = s_axis_tvalid && s_axis_tready;
  wire ends_frame = beat_q == LAST_BEAT[BEAT_BITS-1:0];
  always @(posedge clk) begin
    if (takes) beat_q <= ends_frame ? 0 : beat_q + 1'b1;
    if (takes && ends_frame) input_turn_q <= input_turn_q == LAST_CORE[TURN_BITS-1:0] ? 0 : input_turn_q + 1'b1;
    if (m_axis_tvalid && m_axis_tready && m_axis_tlast)
      output_turn_q <= output_turn_q == LAST_CORE[TURN_BITS-1:0] ? 0 : output_turn_q + 1'b1;
    if (rst) {input_turn_q, output_turn_q, beat_q} <= 0;
  end

  // ---- The cores. Each vector has an entry for each of them.
  wire [CORES-1:0] has_room, misframed, offers, offers_last;
  wire [CORES*OUTPUT_BITS-1:0] offered_bits;
  wire unused_padding = &s_axis_tdata;
  genvar c;
  generate
    for (c = 0; c < CORES; c = c + 1) begin : turn
      localparam [31:0] NUMBER = c;
      wire is_addressed = s_axis_tvalid && input_turn_q == NUMBER[TURN_BITS-1:0];
      wire valid, ready, last;
      wire [PIECE_BITS-1:0] piece;
      //@ each splitter
      specsc_splitter #(@splitter) splitter (
          .clk(clk), .rst(rst), .wide_valid(is_addressed), .wide_ready(has_room[c]),
          .wide_bits(s_axis_tdata[@PIECES@*PIECE_BITS-1:0]), .wide_last(s_axis_tlast), .valid_q(valid),
          .ready(ready), .bits(piece), .last(last));
      //@ else
      assign {valid, piece, last} = {is_addressed, s_axis_tdata[PIECE_BITS-1:0], s_axis_tlast};
      assign has_room[c] = ready;
      //@ end
      reg [CORE_INPUT_BITS-1:0] padded;
      always @* begin
        padded = 0;
        padded[PIECE_BITS-1:0] = piece;
      end
      specsc_decoder #(@decoder) decoder (
          .clk(clk), .rst(rst), .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(padded),
          .s_axis_tlast(last), .framing_error(misframed[c]), .m_axis_tvalid(offers[c]),
          .m_axis_tready(m_axis_tready && output_turn_q == NUMBER[TURN_BITS-1:0]),
          .m_axis_tdata(offered_bits[c*OUTPUT_BITS+:OUTPUT_BITS]), .m_axis_tlast(offers_last[c]));
    end
  endgenerate

  // ---- The ports
  assign s_axis_tready = has_room[input_turn_q];
  assign framing_error = misframed != 0;
  assign m_axis_tvalid = offers[output_turn_q];
  assign m_axis_tdata = offered_bits[output_turn_q*OUTPUT_BITS+:OUTPUT_BITS];
  assign m_axis_tlast = offers_last[output_turn_q];
endmodule

`default_nettype wire
