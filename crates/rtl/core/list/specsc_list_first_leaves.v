// The leaves of an adaptive frame's first pass, which has all eight kinds and only the first lane.
// It is the leaf circuit of an SC decoder, whose decision is kept until the word has been built.
`default_nettype none

module specsc_list_first_leaves #(
    parameter LEVELS = @LEVELS@,  // log2 of the longest code
    parameter LANES = @LANES@,  // PEs of a path
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter STAGES = @STAGES@,  // registers in the leaf circuit
    parameter [63:0] CODES = @CODES@  // byte k: that circuit's `operation` for kind k
) (
    input wire clk,
    input wire rst,

    // A beat of a leaf, with its operands; see specsc_list_llrs.
    input wire                        folds,
    input wire [                 2:0] kind,
    input wire [                 3:0] level,
    input wire [       BEAT_BITS-1:0] beat,
    input wire [2*LANES*LLR_BITS-1:0] operands,

    // See specsc_list_words.
    input  wire [          3:0] leaf_level,
    input  wire                 takes_signs,
    input  wire [BEAT_BITS-1:0] index,
    output reg  [    LANES-1:0] flips         // what the word differs in from the signs, or from zeros
);
  localparam PLACE_BITS = LEVELS - 2;

  wire [3:0] groups;
  wire [4*PLACE_BITS-1:0] places;
  wire is_decided, unused_doubt;
  wire unused_operands = &operands;
  //@ each leaves
  specsc_leaves #(@leaves) leaves (
      .clk(clk), .a(operands[0+:@OFFERED@*LLR_BITS]), .b(operands[LANES*LLR_BITS+:@OFFERED@*LLR_BITS]), .level(level),
      .beat(beat), .is_first(beat == 0), .operation(CODES[8*kind+:4]), .is_small(1'b0), .flip_groups(groups),
      .flip_places(places), .doubtful(unused_doubt));
  //@ end
  specsc_valid #(.STAGES(STAGES)) valid (.clk(clk), .rst(rst), .in(folds), .out(is_decided));

  reg [3:0] groups_q;
  reg [4*PLACE_BITS-1:0] places_q;
  always @(posedge clk) if (is_decided) {groups_q, places_q} <= {groups, places};

  wire [31:0] within_leaf = ~({32{1'b1}} << leaf_level);
  always @* begin : locate
    integer i;
    reg [31:0] position, place;
    for (i = 0; i < LANES; i = i + 1) begin
      position = {{32 - BEAT_BITS{1'b0}}, index} * LANES + i;
      place = {{30 - PLACE_BITS{1'b0}}, places_q[i%4*PLACE_BITS+:PLACE_BITS], i[1:0]};
      flips[i] = groups_q[i%4] && (!takes_signs || ((position ^ place) & within_leaf) == 0);
    end
  end
endmodule

`default_nettype wire
