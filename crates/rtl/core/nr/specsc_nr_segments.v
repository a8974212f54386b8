// The two segments between the layout and the output. Each has one buffer of every memory there, and
// is laid out, decoded and sent in turn.
`default_nettype none

module specsc_nr_segments (
    input wire clk,
    input wire rst,

    // The layout.
    output wire        has_room,
    input  wire        enters,
    input  wire        is_laid_out,
    output reg         laid_q,            // its buffer
    input  wire [ 3:0] level,
    input  wire [23:0] expected,
    input  wire        has_leading_zero,
    input  wire [10:0] payload_bits,
    input  wire        is_last_segment,
    input  wire        is_damaged,
    input  wire [ 7:0] tag,

    // The engine; see specsc_list_engine.
    input  wire        running,
    output wire        renews,
    output wire        starts,
    output reg         decoded_q,       // its buffer
    output reg  [ 3:0] root_level_q,
    output reg  [23:0] expected_q,
    input  wire        store,
    input  wire        store_buffer,
    input  wire        store_passes,
    input  wire [ 1:0] stored,

    // The output; see specsc_nr_payload.
    output reg         sent_q,                 // its buffer
    output wire        is_decoded,
    output wire [ 3:0] sent_level,
    output wire        sent_has_leading_zero,
    output wire [10:0] sent_payload_bits,
    output wire        sent_is_last_segment,
    input  wire        is_sent,
    output wire [ 9:0] status                  // the tag, and whether the frame is damaged, and has failed
);
  localparam FOR_OUTPUT = 26;

  reg [1:0] is_used_q, is_ready_q, is_decoded_q, passes_q;
  reg [2*24-1:0] expecteds_q;
  reg [2*FOR_OUTPUT-1:0] for_output_q;
  reg [3:0] starting_q;  // the engine reads its first leaves
  reg has_failed_q;  // the segment before, of the same frame

  wire next = !decoded_q;
  wire chooses = is_ready_q[next] && !running && starting_q == 0;
  assign has_room = !is_used_q[laid_q];
  assign {starts, renews} = {starting_q[3], starting_q[0]};

  wire sent_is_damaged;
  wire [7:0] sent_tag;
  assign {sent_tag, sent_is_damaged, sent_is_last_segment, sent_payload_bits, sent_has_leading_zero, sent_level} =
      sent_q ? for_output_q[FOR_OUTPUT+:FOR_OUTPUT] : for_output_q[0+:FOR_OUTPUT];
  wire fails = has_failed_q || !passes_q[sent_q];
  assign {is_decoded, status} = {is_decoded_q[sent_q], sent_tag, sent_is_damaged, fails || sent_is_damaged};

  always @(posedge clk) begin : update
    integer b;
    for (b = 0; b < 2; b = b + 1) begin
      if (enters && laid_q == b[0]) begin
        {is_used_q[b], expecteds_q[b*24+:24]} <= {1'b1, expected};
        for_output_q[b*FOR_OUTPUT+:FOR_OUTPUT] <= {tag, is_damaged, is_last_segment, payload_bits, has_leading_zero, level};
      end
      if (is_laid_out && laid_q == b[0]) is_ready_q[b] <= 1'b1;
      if (chooses && next == b[0])
        {is_ready_q[b], root_level_q, expected_q} <= {1'b0, for_output_q[b*FOR_OUTPUT+:4], expecteds_q[b*24+:24]};
      if (store && store_buffer == b[0]) passes_q[b] <= store_passes;
      if (stored[b]) is_decoded_q[b] <= 1'b1;
      if (is_decoded && is_sent && sent_q == b[0]) {is_used_q[b], is_decoded_q[b]} <= 2'b00;
    end
    if (is_laid_out) laid_q <= !laid_q;
    if (chooses) decoded_q <= next;
    starting_q <= {starting_q[2:0], chooses};
    if (is_decoded && is_sent) {sent_q, has_failed_q} <= {!sent_q, fails && !sent_is_last_segment};
    if (rst) {decoded_q, laid_q, sent_q, has_failed_q, is_used_q, is_ready_q, is_decoded_q, starting_q} <= 14'h2000;
  end
endmodule

`default_nettype wire
