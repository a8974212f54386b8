// @title@
//
// An unrolled pipeline of @STAGES@ stages. A frame that is taken in cycle t is offered from cycle
// t + @LATENCY@, and the next can be taken in cycle t + @INTERVAL@.
`default_nettype none

module specsc_decoder (
    input  wire clk,
    input  wire rst,  // synchronous and active high; one cycle is enough

    // AXI4-Stream of a frame a beat: @N@ LLRs in two's complement, packed from bit 0 up. Positive means 0.
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire [@INPUT_BITS@-1:0] s_axis_tdata,
    input  wire s_axis_tlast,
    output reg  framing_error,  // for one cycle, after a beat without tlast; it is a frame all the same

    // A frame's information bits in one beat, the first in bit 0, filled with zeros to whole bytes.
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output reg  [@OUTPUT_BITS@-1:0] m_axis_tdata,
    output wire m_axis_tlast
);
  localparam N = @N@;
  localparam K = @K@;
  localparam CHANNEL_BITS = @CHANNEL_BITS@;
  localparam STAGES = @STAGES@;
  localparam QUEUE_FRAMES = @QUEUE_FRAMES@;

  wire [STAGES:0] moves;
  specsc_unrolled_control #(.STAGES(STAGES), .INTERVAL(@INTERVAL@), .QUEUE_FRAMES(QUEUE_FRAMES)) control (
      .clk(clk), .rst(rst), .in_valid(s_axis_tvalid), .in_ready_q(s_axis_tready), .moves(moves),
      .out_valid_q(m_axis_tvalid), .out_ready(m_axis_tready));
  always @(posedge clk) framing_error <= !rst && moves[0] && !s_axis_tlast;

  wire unused_padding = &s_axis_tdata;
  wire [K-1:0] decoded, oldest;
  specsc_pipeline #(@pipeline) pipeline (
      .clk(clk), .rst(rst), .moves(moves), .llrs(s_axis_tdata[N*CHANNEL_BITS-1:0]), .bits(decoded));

  specsc_unrolled_queue #(.WORDS(QUEUE_FRAMES), .WIDTH(K), .IN_RAM(@QUEUE_IN_RAM@)) queue (
      .clk(clk), .rst(rst), .push(moves[STAGES]), .in(decoded), .pop(m_axis_tvalid && m_axis_tready),
      .oldest(oldest));
  assign m_axis_tlast = 1'b1;
  always @* begin
    m_axis_tdata = 0;
    m_axis_tdata[K-1:0] = oldest;
  end
endmodule

`default_nettype wire
