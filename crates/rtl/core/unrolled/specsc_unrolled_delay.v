// Carries a value along with its frame, through LENGTH registers or through a memory like them.
//
// Frames are at least INTERVAL cycles apart, so each register keeps a value for that long.
//
//   cycle      0  1  2  3  4  5      with INTERVAL = 2 and LENGTH = 2
//   loads     01    10
//   in         A
//   out                 A  A
`default_nettype none

module specsc_unrolled_delay #(
    parameter WIDTH     = 1,  // bits of the value
    parameter LENGTH    = 1,  // registers
    parameter INTERVAL  = 1,
    parameter IN_MEMORY = 0,  // 1: all but the last register are a circular buffer; LENGTH is at least 3
    parameter IN_RAM    = 0   // how that buffer is built; see specsc_memory
) (
    input  wire              clk,
    input  wire              rst,
    input  wire [LENGTH-1:0] loads,  // bit r: a frame's value moves into register r
    input  wire [ WIDTH-1:0] in,
    output wire [ WIDTH-1:0] out
);
  generate
    if (IN_MEMORY == 0) begin : registers
      wire unused_reset = rst;
      reg  [    LENGTH*WIDTH-1:0] line_q;
      wire [(LENGTH+1)*WIDTH-1:0] line = {line_q, in};
      assign out = line[LENGTH*WIDTH+:WIDTH];
      if (INTERVAL == 1) begin : in_every_cycle
        wire unused_loads = &loads;
        always @(posedge clk) line_q <= line[LENGTH*WIDTH-1:0];
      end else begin : with_the_frame
        always @(posedge clk) begin : shift
          integer r;
          for (r = 0; r < LENGTH; r = r + 1) if (loads[r]) line_q[r*WIDTH+:WIDTH] <= line[r*WIDTH+:WIDTH];
        end
      end

    end else begin : buffer
      // The last register stays, so that the memory's delay is in no stage's logic.
      localparam WORDS = LENGTH - 1;
      wire unused_loads = &loads;
      wire [WIDTH-1:0] oldest;
      specsc_unrolled_queue #(.WORDS(WORDS), .WIDTH(WIDTH), .IN_RAM(IN_RAM)) queue (
          .clk(clk), .rst(rst), .push(loads[0]), .in(in), .pop(loads[WORDS]), .oldest(oldest));
      reg [WIDTH-1:0] last_q;
      always @(posedge clk) if (INTERVAL == 1 || loads[WORDS]) last_q <= oldest;
      assign out = last_q;
    end
  endgenerate
endmodule

`default_nettype wire
