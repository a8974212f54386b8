// A first-in first-out memory. Its user knows how full it is.
//
//   cycle    0  1  2  3  4
//   push     A  B
//   pop               1
//   oldest         A  A  B
`default_nettype none

module specsc_unrolled_queue #(
    parameter WORDS  = 2,  // at least 2
    parameter WIDTH  = 1,  // bits of a word
    parameter IN_RAM = 0   // see specsc_memory
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             push,
    input  wire [WIDTH-1:0] in,
    input  wire             pop,
    output wire [WIDTH-1:0] oldest  // from two cycles after its push
);
  localparam BITS = $clog2(WORDS);
  localparam [31:0] LAST = WORDS - 1;

  function [BITS-1:0] after(input [BITS-1:0] place);
    after = place == LAST[BITS-1:0] ? {BITS{1'b0}} : place + 1'b1;
  endfunction

  reg [BITS-1:0] tail_q, head_q;
  wire [BITS-1:0] head = pop ? after(head_q) : head_q;
  always @(posedge clk) begin
    tail_q <= rst ? {BITS{1'b0}} : push ? after(tail_q) : tail_q;
    head_q <= rst ? {BITS{1'b0}} : head;
  end

  // A RAM takes its address a cycle ahead.
  specsc_memory #(.WORDS(WORDS), .WIDTH(WIDTH), .IN_RAM(IN_RAM), .IS_SYNCHRONOUS(IN_RAM)) memory (
      .clk(clk), .write(push), .write_address({{32 - BITS{1'b0}}, tail_q}), .write_data(in),
      .read_address({{32 - BITS{1'b0}}, IN_RAM != 0 ? head : head_q}), .read_data(oldest));
endmodule

`default_nettype wire
