// One level's `syndrome` exit: accepts the node's hard decisions if they are a codeword and no LLR
// is 0.
module specsc_syndrome_exit #(
    parameter                        CODE_LEVELS = 4,
    parameter [(1<<CODE_LEVELS)-1:0] FROZEN      = 0,
    parameter                        LEVEL       = 3,
    parameter                        PES         = 2,
    parameter                        STAGES      = 0
) (
    input  wire                   clk,
    input  wire                   start,
    input  wire                   cancelled,
    input  wire [CODE_LEVELS-1:0] path,
    input  wire [ (1<<LEVEL)-1:0] signs,
    input  wire                   has_zero,
    output wire                   accepted,
    output wire                   rejected
);
  reg started;
  wire arrived, is_codeword;

  always @(posedge clk) started <= (start || started) && !cancelled;

  specsc_codeword_check #(
      .CODE_LEVELS(CODE_LEVELS), .FROZEN(FROZEN), .LEVELS(LEVEL), .PES(PES), .STAGES(STAGES)
  ) check (
      .clk(clk), .clear(cancelled), .run(start || started), .level(LEVEL[3:0]), .path(path),
      .word(signs), .arrived(arrived), .is_codeword(is_codeword));

  assign accepted = arrived && is_codeword && !has_zero;
  assign rejected = arrived && !accepted;
endmodule
