// The main unit's sequencer. It steps through the program, launches a node's side work with the
// node's first step, and jumps past a node whose word has been accepted. The fields of an
// instruction and of a step are listed in specsc_main_program.
module specsc_controller #(
    parameter            LEVELS       = 4,
    parameter            PC_BITS      = 4,
    parameter            JOB_PC_BITS  = 4,
    parameter [LEVELS:0] TAKEN_LEVELS = 0,  // where a word can be accepted
    parameter            FLUSH_CYCLES = 0
) (
    input  wire                   clk,
    input  wire                   decoding,
    // The datapath.
    output wire [           19:0] step,
    output wire                   run,
    input  wire [     LEVELS-1:0] feeding,
    input  wire                   computed,
    input  wire                   awaits_verdict,
    output wire                   retire,
    output wire                   clear,
    output wire                   finish,
    output wire [            3:0] finish_level,
    output wire [            3:0] finish_top,
    // Side work of the node that starts in this cycle.
    output wire [            3:0] level,
    output wire                   start_syndrome,
    output wire                   start_parity,
    output wire                   start_branch,
    output wire [            3:0] groups,          // log2
    output wire [            3:0] distance,        // log2
    output wire [JOB_PC_BITS-1:0] job_pc,
    output wire [           19:0] job_step,
    // An accepted word.
    input  wire [       LEVELS:0] taken,           // its level, one-hot
    input  wire                   drops_work
);
  localparam WIDTH = 20 + PC_BITS + 11 + JOB_PC_BITS + 20;
  localparam FLUSH_BITS = $clog2(FLUSH_CYCLES + 2);

  reg [PC_BITS-1:0] pc, taken_resume;
  reg [WIDTH-1:0] instruction;
  reg fresh;  // the step's first cycle
  wire [PC_BITS-1:0] child_resume;
  wire [2:0] side_work;
  assign {step, child_resume, side_work, groups, distance, job_pc, job_step} = instruction;
  assign level = step[15:12];
  assign {start_syndrome, start_parity, start_branch} = run && fresh ? side_work : 3'd0;

  // For the node at each level: where the program goes on after it, and how far its word climbs.
  reg [LEVELS*PC_BITS-1:0] resumes;
  reg [LEVELS*4-1:0] tops;
  integer fed;
  always @(posedge clk)
    for (fed = 0; fed < LEVELS; fed = fed + 1)
      if (feeding[fed]) {resumes[fed*PC_BITS+:PC_BITS], tops[fed*4+:4]} <= {child_resume, step[11:8]};

  wire take = |(taken & TAKEN_LEVELS);
  reg [3:0] taken_level, taken_top;
  integer l;
  always @* begin
    taken_level  = TAKEN_LEVELS[LEVELS] && taken[LEVELS] ? LEVELS[3:0] : 4'd0;
    taken_top    = taken_level;
    taken_resume = 0;
    for (l = 0; l < LEVELS; l = l + 1)
      if (TAKEN_LEVELS[l] && taken[l]) begin
        taken_level  = taken_level | l[3:0];
        taken_top    = taken_top | tops[l*4+:4];
        taken_resume = taken_resume | resumes[l*PC_BITS+:PC_BITS];
      end
  end

  // After a flush, the word that was taken at its start climbs.
  reg [FLUSH_BITS-1:0] flush_left;
  reg [3:0] flushed_level, flushed_top;
  wire flushing = FLUSH_CYCLES > 0 && flush_left != 0;
  wire starts_flush = FLUSH_CYCLES > 0 && take && drops_work && !taken[LEVELS];
  always @(posedge clk)
    if (!decoding) flush_left <= 0;
    else if (take) begin
      flush_left <= starts_flush ? FLUSH_CYCLES[FLUSH_BITS-1:0] : 0;
      {flushed_level, flushed_top} <= {taken_level, taken_top};
    end else if (flushing) flush_left <= flush_left - 1'b1;

  assign run = decoding && !flushing;
  assign retire = computed && !awaits_verdict;
  assign clear = retire || take || !decoding;
  assign finish = take || (flushing && flush_left == 1);
  assign finish_level = take ? taken_level : flushed_level;
  assign finish_top = !take ? flushed_top : starts_flush ? taken_level : taken_top;

  wire [PC_BITS-1:0] next_pc = !decoding ? 0 : take ? taken_resume : pc + 1'b1;
  wire [WIDTH-1:0] next_instruction;
  specsc_main_program main_program (.pc(next_pc), .instruction(next_instruction));

  always @(posedge clk) begin
    if (clear) {pc, instruction} <= {next_pc, next_instruction};
    fresh <= clear || !run;
  end
endmodule
