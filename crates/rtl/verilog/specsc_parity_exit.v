// A speculative unit's `parity` exit: corrects the node's hard decisions group by group, then
// checks the word. It reads the node's LLRs from the main unit's memory.
module specsc_parity_exit #(
    parameter                        CODE_LEVELS   = 4,
    parameter [(1<<CODE_LEVELS)-1:0] FROZEN        = 0,
    parameter                        AT_ONCE       = 1,  // works in the cycle of `load`
    parameter                        LEVELS        = 4,  // of the largest node
    parameter                        PES           = 2,
    parameter                        MAG           = 5,
    parameter                        SEARCH_STAGES = 0,
    parameter                        CHECK_STAGES  = 0,
    parameter [               127:0] SEARCH_HOLDS  = 0,  // further cycles, a byte a level
    parameter [               127:0] CHECK_HOLDS   = 0
) (
    input  wire                            clk,
    input  wire                            load,
    input  wire [                     3:0] loaded_groups,
    input  wire [                     3:0] level,
    input  wire                            run,
    input  wire                            clear,
    input  wire [         CODE_LEVELS-1:0] path,
    input  wire [    (2<<CODE_LEVELS)-1:0] main_signs,
    input  wire [(2*MAG<<CODE_LEVELS)-1:0] main_magnitudes,
    input  wire [           CODE_LEVELS:0] main_has_zero,
    output wire                            done,
    output wire                            accepted,
    output reg  [         (1<<LEVELS)-1:0] word
);
  reg [3:0] held_groups;
  wire [3:0] groups = AT_ONCE && load ? loaded_groups : held_groups;
  always @(posedge clk) if (load) held_groups <= loaded_groups;

  wire issue, last, tie, search_arrived, searched, check_arrived, is_codeword;
  wire [15:0] index;
  wire [PES*(MAG+1)-1:0] a, b;
  wire [(1<<LEVELS)-1:0] draft, flips;
  wire [(1<<LEVELS)-1:0] kept = issue && index == 0 ? 0 : word;

  specsc_beats #(.LEVELS(LEVELS), .LANES(PES)) beats (
      .clk(clk), .clear(clear), .run(run), .level(level), .groups(groups),
      .issue(issue), .index(index), .last(last));
  specsc_llr_read #(
      .SIZE(2 << CODE_LEVELS), .MAG(MAG), .LANES(PES), .BRANCH(0), .LOWEST(1), .HIGHEST(LEVELS)
  ) main_read (.signs(main_signs), .magnitudes(main_magnitudes), .level(level), .index(index), .a(a), .b(b));
  specsc_place #(.LEVELS(LEVELS), .LANES(PES)) hard_decisions (
      .write(issue), .level(level), .index(index), .low(a[PES*MAG+:PES]), .high(b[PES*MAG+:PES]),
      .old_word(kept), .new_word(draft));
  specsc_parity_search #(.LEVELS(LEVELS), .PES(PES), .MAG(MAG), .STAGES(SEARCH_STAGES)) search (
      .clk(clk), .clear(clear), .issue(issue), .last(last), .index(index), .level(level),
      .groups(groups), .a(a), .b(b), .flips(flips), .tie(tie), .arrived(search_arrived));
  specsc_hold search_hold (
      .clk(clk), .clear(clear), .arrived(search_arrived), .cycles(SEARCH_HOLDS[{level, 3'd0}+:5]), .done(searched));

  reg checking, tied;
  always @(posedge clk) begin
    word     <= draft ^ flips;
    checking <= !clear && searched;
    tied     <= !clear && (tied || tie);
  end

  specsc_codeword_check #(
      .CODE_LEVELS(CODE_LEVELS), .FROZEN(FROZEN), .LEVELS(LEVELS), .PES(PES), .STAGES(CHECK_STAGES)
  ) check (
      .clk(clk), .clear(clear), .run(checking), .level(level), .path(path), .word(word),
      .arrived(check_arrived), .is_codeword(is_codeword));
  specsc_hold check_hold (
      .clk(clk), .clear(clear), .arrived(check_arrived), .cycles(CHECK_HOLDS[{level, 3'd0}+:5]), .done(done));

  assign accepted = done && is_codeword && !tied && !(|(main_has_zero & (1 << level)));
endmodule
