// The hard decisions of each level up to LEVEL, in bits 2^l to 2^(l+1) - 1 of each vector.
//
// For early checks a level also keeps how its parent's |a| and |b| compared in f. With that, the
// signs of either child are bit logic, known before the f or g that works out its LLRs.
`include "specsc_config.vh"
module specsc_signs #(
    parameter LANES = 4,
    parameter LEVEL = 3,
    parameter [15:0] EARLY_LEVELS = 0,
    parameter WRITES_THROUGH = 0  // a word may be finished in the cycle in which its signs come
) (
    /* verilator lint_off UNUSED */
    input wire clk,

    input wire                  start,  // if LEVEL is the root's, these are the channel's
    input wire [(1<<LEVEL)-1:0] root_signs,
    input wire [(1<<LEVEL)-1:0] root_zeros,

    input wire               write,
    input wire [`SPECSC_TAG] writing,
    input wire [  LANES-1:0] result_signs,
    input wire [  LANES-1:0] result_zeros,
    input wire [  LANES-1:0] a_larger,
    input wire [  LANES-1:0] tied,

    input wire [       LEVEL:0] predicts,  // an early check starts at this level
    input wire [       LEVEL:0] is_right,
    input wire [(2<<LEVEL)-1:0] lefts,

    output wire [(2<<LEVEL)-1:0] for_checks,
    output wire [(2<<LEVEL)-1:0] for_words,
    output wire [       LEVEL:0] has_zero,       // both after `SPECSC_ZERO_STAGES
    output wire [       LEVEL:0] predicts_zero
);
  /* verilator lint_off WIDTH */
  localparam [15:0] EXACT_LEVELS = `SPECSC_CERTAIN_LEFT_LEVELS;

  assign {for_checks[0], for_words[0]} = 0;
  genvar l;
  generate
    for (l = 0; l <= LEVEL; l = l + 1) begin : level
      localparam SIZE = 1 << l;
      localparam PART = SIZE < LANES ? SIZE : LANES;
      localparam PARTS = SIZE / PART;
      reg [SIZE-1:0] signs_q, zeros_q;
      reg [SIZE-1:0] written;
      wire [SIZE-1:0] current;
      integer i;
      always @*
        for (i = 0; i < PARTS; i = i + 1)
          written[i*PART+:PART] =
              {PART{write && writing[`SPECSC_WORD_LEVEL] == l && writing[`SPECSC_BEAT] % PARTS == i}};

      function [SIZE-1:0] updated(input [SIZE-1:0] old, input [SIZE-1:0] where, input [LANES-1:0] lanes);
        integer part;
        begin
          updated = old;
          for (part = 0; part < PARTS; part = part + 1)
            if (where[part*PART]) updated[part*PART+:PART] = lanes[PART-1:0];
        end
      endfunction

      wire [SIZE-1:0] signs_d;
      if (l == `SPECSC_LEVELS) begin : root
        assign signs_d = signs_q;
        always @(posedge clk) if (start) {signs_q, zeros_q} <= {root_signs, root_zeros};
      end else begin : fed
        assign signs_d = updated(current, written, result_signs);
        always @(posedge clk) {signs_q, zeros_q} <= {signs_d, updated(zeros_q, written, result_zeros)};
      end
      specsc_any #(SIZE, `SPECSC_ZERO_STAGES) any_zero (clk, zeros_q, has_zero[l]);

      if (EARLY_LEVELS[l]) begin : early
        wire [SIZE-1:0] a, b, a_zero, b_zero;
        assign {b, a} = level[l+1].signs_q;
        // Only an R1 child is accepted in spite of a zero.
        assign {b_zero, a_zero} = EXACT_LEVELS[l] ? level[l+1].zeros_q : {2 * SIZE{1'b0}};

        // If f is dropped the left child is clean, and g has the sign of b wherever that is not 0.
        reg [SIZE-1:0] a_larger_q, tied_q;
        wire resets = predicts[l] && !is_right[l];
        wire [SIZE-1:0] compared = writing[`SPECSC_IS_G] ? {SIZE{1'b0}} : written;
        always @(posedge clk) begin
          a_larger_q <= updated(resets ? b_zero : a_larger_q, compared, a_larger);
          tied_q <= updated(resets ? a_zero & b_zero : tied_q, compared, tied);
        end

        wire [SIZE-1:0] opposed = a ^ b ^ lefts[SIZE+:SIZE];
        wire [SIZE-1:0] of_g = (b ^ (opposed & a_larger_q)) & ~(opposed & tied_q);
        wire [SIZE-1:0] of_f = (a ^ b) & ~a_zero & ~b_zero;
        wire g_has_zero;
        specsc_any #(SIZE, `SPECSC_ZERO_STAGES) any_tie (clk, tied_q & (opposed | a_larger_q), g_has_zero);
        assign current = !predicts[l] ? signs_q : is_right[l] ? of_g : of_f;
        assign predicts_zero[l] = is_right[l] ? g_has_zero : has_zero[l+1];
      end else begin : plain
        assign current = signs_q;
        assign predicts_zero[l] = 1'b0;
      end

      // A check with a register of its own has it here, in signs_q.
      assign for_checks[SIZE+:SIZE] = `SPECSC_SYNDROME_STAGES(l) == 0 ? current : signs_q;
      assign for_words[SIZE+:SIZE] = WRITES_THROUGH ? signs_d : for_checks[SIZE+:SIZE];
    end
  endgenerate
endmodule
