// A speculative unit's decoder: decodes a right child from the second half of its parent's LLRs,
// which it reads from the main unit's memory.
module specsc_branch_unit #(
    parameter       CODE_LEVELS = 5,
    parameter       PC_BITS     = 4,
    parameter       AT_ONCE     = 1,       // works in the cycle of `load`
    parameter       LEVELS      = 4,       // this and the rest: see specsc_datapath
    parameter       PES         = 2,
    parameter       MAG         = 5,
    parameter       FUSED       = 1,
    parameter       LEAF_LEVELS = 4,
    parameter [2:0] REP_KINDS   = 3'b111,
    parameter [2:0] SPC_KINDS   = 3'b111,
    parameter       BIT_STAGES  = 0,
    parameter       PE_STAGES   = 0,
    parameter       REP_STAGES  = 0,
    parameter       SPC_STAGES  = 0
) (
    input  wire                            clk,
    input  wire                            rst,
    input  wire                            load,
    input  wire [             PC_BITS-1:0] first_pc,
    input  wire [                    19:0] first_step,
    input  wire [                     3:0] level,
    input  wire                            run,
    input  wire                            clear,
    input  wire [    (2<<CODE_LEVELS)-1:0] main_signs,
    input  wire [(2*MAG<<CODE_LEVELS)-1:0] main_magnitudes,
    output wire                            done,
    output wire [         (1<<LEVELS)-1:0] candidate         // while `done`
);
  reg [PC_BITS-1:0] held_pc;
  reg [19:0] held_step;
  wire [19:0] next_step;
  wire [19:0] step = AT_ONCE && load ? first_step : held_step;
  wire [PC_BITS-1:0] next_pc = (AT_ONCE && load ? first_pc : held_pc) + 1'b1;
  wire computed;

  specsc_branch_program branch_program (.pc(next_pc), .instruction(next_step));

  always @(posedge clk)
    if (computed) {held_pc, held_step} <= {next_pc, next_step};
    else if (load) {held_pc, held_step} <= {first_pc, first_step};

  wire [15:0] index;
  wire [PES*(MAG+1)-1:0] root_a, root_b;
  specsc_llr_read #(
      .SIZE(2 << CODE_LEVELS), .MAG(MAG), .LANES(PES), .BRANCH(1), .LOWEST(1), .HIGHEST(LEVELS)
  ) main_read (
      .signs(main_signs), .magnitudes(main_magnitudes), .level(level), .index(index), .a(root_a), .b(root_b));

  wire [LEVELS:0] closed;
  wire [LEVELS-1:0] unused_feeding, unused_in_right, unused_path, unused_has_zero;
  wire [(1<<LEVELS)-1:0] unused_word, unused_signs;
  wire [(1<<LEVELS)-1:0] no_word = 0;
  wire [(MAG<<LEVELS)-1:0] unused_magnitudes;
  specsc_datapath #(
      .LEVELS(LEVELS), .PES(PES), .MAG(MAG), .FUSED(FUSED), .LEAF_LEVELS(LEAF_LEVELS),
      .REP_KINDS(REP_KINDS), .SPC_KINDS(SPC_KINDS), .BIT_STAGES(BIT_STAGES), .PE_STAGES(PE_STAGES),
      .REP_STAGES(REP_STAGES), .SPC_STAGES(SPC_STAGES)
  ) datapath (
      .clk(clk), .rst(rst), .step(step), .run(run), .computed(computed), .retire(computed),
      .clear(clear || computed), .root_level(level), .index(index), .root_a(root_a), .root_b(root_b),
      .finish(1'b0), .finish_level(4'd0), .finish_top(4'd0), .take(1'b0), .taken_word(no_word),
      .closed(closed), .feeding(unused_feeding), .in_right(unused_in_right), .path(unused_path),
      .next_word(candidate), .word(unused_word), .signs(unused_signs), .magnitudes(unused_magnitudes),
      .has_zero(unused_has_zero));

  assign done = |(closed & (1 << level));
endmodule
