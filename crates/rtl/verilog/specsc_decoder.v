// @TITLE@
//
// A frame enters as N / MAIN_PES beats of two's-complement LLRs, lane 0 in the low bits, and leaves
// as its codeword, position 0 in bit 0. Inside, an LLR is a sign and a magnitude. A node at level l
// has 2^l values, which are at positions 2^l and up of a memory.
module specsc_decoder (
    input  wire clk,
    input  wire rst,  // synchronous
    input  wire in_valid,
    output wire in_ready,
    input  wire [@LAST_INPUT_BIT@:0] in_llrs,
    output wire out_valid,
    input  wire out_ready,
    output wire [@LAST_POSITION@:0] out_word
);
@PARAMETERS@
  localparam N = 1 << LEVELS;
  localparam BEAT = MAIN_PES * (MAG + 1);
  localparam JOBS = UNITS > 0 ? UNITS : 1;
  localparam BRANCH_WORD = 1 << UNIT_LEVELS;
  localparam PARITY_WORD = 1 << PARITY_UNIT_LEVELS;

  // The main unit's LLRs, with the channel's as the top level.
  wire [N-1:0] channel_signs, inner_signs;
  wire [N*MAG-1:0] channel_magnitudes, inner_magnitudes;
  wire [2*N-1:0] signs = {channel_signs, inner_signs};
  wire [2*N*MAG-1:0] magnitudes = {channel_magnitudes, inner_magnitudes};
  wire [LEVELS:0] has_zero;

  wire decoding, channel_write;
  wire [15:0] channel_index, index;
  wire [BEAT-1:0] channel_llrs, root_a, root_b;
  wire [LEVELS:0] closed;
  wire [LEVELS:0] cancelled = rst ? {(LEVELS + 1) {1'b1}} : closed;

  specsc_frame_port #(.LEVELS(LEVELS), .LANES(MAIN_PES), .CHANNEL_BITS(CHANNEL_BITS), .MAG(MAG)) frame_port (
      .clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .in_llrs(in_llrs),
      .out_valid(out_valid), .out_ready(out_ready), .decoding(decoding), .decoded(closed[LEVELS]),
      .write(channel_write), .index(channel_index), .llrs(channel_llrs));
  specsc_llr_bank #(.LEVEL(LEVELS), .LANES(MAIN_PES), .MAG(MAG), .STORED(CHANNEL_BITS - 1)) channel_memory (
      .clk(clk), .write(channel_write), .index(channel_index), .llrs(channel_llrs),
      .signs(channel_signs), .magnitudes(channel_magnitudes), .has_zero(has_zero[LEVELS]));
  specsc_llr_read #(
      .SIZE(2 * N), .MAG(MAG), .LANES(MAIN_PES), .BRANCH(0), .LOWEST(LEVELS), .HIGHEST(LEVELS)
  ) channel_read (.signs(signs), .magnitudes(magnitudes), .level(LEVELS[3:0]), .index(index), .a(root_a), .b(root_b));

  // The main unit.
  wire run, computed, retire, clear, finish, drops_work, start_syndrome, start_parity, start_branch;
  wire [19:0] step, job_step;
  wire [JOB_PC_BITS-1:0] job_pc;
  wire [3:0] level, groups, distance, finish_level, finish_top;
  wire [LEVELS-1:0] feeding, in_right, path;
  wire [LEVELS:0] taken, awaits_verdict;
  wire [N-1:0] taken_word, unused_next_word;

  specsc_controller #(
      .LEVELS(LEVELS), .PC_BITS(PC_BITS), .JOB_PC_BITS(JOB_PC_BITS),
      .TAKEN_LEVELS(SYNDROME_LEVELS | PARITY_LEVELS | BRANCH_LEVELS), .FLUSH_CYCLES(FLUSH_CYCLES)
  ) controller (
      .clk(clk), .decoding(decoding), .step(step), .run(run), .feeding(feeding), .computed(computed),
      .awaits_verdict(|awaits_verdict), .retire(retire), .clear(clear), .finish(finish),
      .finish_level(finish_level), .finish_top(finish_top), .level(level),
      .start_syndrome(start_syndrome), .start_parity(start_parity), .start_branch(start_branch),
      .groups(groups), .distance(distance), .job_pc(job_pc), .job_step(job_step),
      .taken(taken), .drops_work(drops_work));

  specsc_datapath #(
      .LEVELS(LEVELS), .PES(MAIN_PES), .MAG(MAG), .FUSED(MAIN_FUSED), .LEAF_LEVELS(MAIN_LEAF_LEVELS),
      .REP_KINDS(MAIN_REP_KINDS), .SPC_KINDS(MAIN_SPC_KINDS), .BIT_STAGES(MAIN_BIT_STAGES),
      .PE_STAGES(MAIN_PE_STAGES), .REP_STAGES(MAIN_REP_STAGES), .SPC_STAGES(MAIN_SPC_STAGES)
  ) main (
      .clk(clk), .rst(rst), .step(step), .run(run), .computed(computed), .retire(retire),
      .clear(clear || rst), .root_level(LEVELS[3:0]), .index(index), .root_a(root_a), .root_b(root_b),
      .finish(finish), .finish_level(finish_level), .finish_top(finish_top), .take(|taken),
      .taken_word(taken_word), .closed(closed), .feeding(feeding), .in_right(in_right), .path(path),
      .next_word(unused_next_word), .word(out_word), .signs(inner_signs),
      .magnitudes(inner_magnitudes), .has_zero(has_zero[LEVELS-1:0]));

  // The speculative units.
  wire branch_launched;
  wire [LEVELS:0] branch_over;
  wire [JOBS-1:0] delivers, parity_done, parity_accepted;
  wire [4*JOBS-1:0] job_levels, delivered_levels;
  wire [JOBS*BRANCH_WORD-1:0] branch_words;
  wire [JOBS*PARITY_WORD-1:0] parity_words;

  genvar u, l;
  generate
    if (UNITS > 0) begin : speculative
      wire [UNITS-1:0] load, run_parity, run_branch, branch_done, job_clear;
      wire unused = &{load, run_parity, run_branch, job_clear};

      specsc_dispatcher #(.LEVELS(LEVELS), .UNITS(UNITS), .DISPATCH_CYCLES(DISPATCH_CYCLES)) dispatcher (
          .clk(clk), .rst(rst), .level(level), .start_parity(start_parity), .start_branch(start_branch),
          .branch_launched(branch_launched), .parity_cancelled(cancelled), .branch_cancelled(branch_over),
          .load(load), .job_levels(job_levels), .run_parity(run_parity), .run_branch(run_branch),
          .parity_done(parity_done), .branch_done(branch_done), .delivers(delivers),
          .delivered_levels(delivered_levels), .clear(job_clear));

      for (u = 0; u < UNITS; u = u + 1) begin : unit
        if (UNIT_LEVELS > 0) begin : branch
          specsc_branch_unit #(
              .CODE_LEVELS(LEVELS), .PC_BITS(JOB_PC_BITS), .AT_ONCE(DISPATCH_CYCLES == 0),
              .LEVELS(UNIT_LEVELS), .PES(UNIT_PES), .MAG(MAG), .FUSED(UNIT_FUSED),
              .LEAF_LEVELS(UNIT_LEAF_LEVELS), .REP_KINDS(UNIT_REP_KINDS), .SPC_KINDS(UNIT_SPC_KINDS),
              .BIT_STAGES(UNIT_BIT_STAGES), .PE_STAGES(UNIT_PE_STAGES), .REP_STAGES(UNIT_REP_STAGES),
              .SPC_STAGES(UNIT_SPC_STAGES)
          ) branch_unit (
              .clk(clk), .rst(rst), .load(load[u]), .first_pc(job_pc), .first_step(job_step),
              .level(job_levels[4*u+:4]), .run(run_branch[u]), .clear(job_clear[u]),
              .main_signs(signs), .main_magnitudes(magnitudes), .done(branch_done[u]),
              .candidate(branch_words[u*BRANCH_WORD+:BRANCH_WORD]));
        end else begin : no_branch
          assign {branch_done[u], branch_words[u*BRANCH_WORD+:BRANCH_WORD]} = 0;
        end

        if (PARITY_LEVELS != 0) begin : parity
          specsc_parity_exit #(
              .CODE_LEVELS(LEVELS), .FROZEN(FROZEN), .AT_ONCE(DISPATCH_CYCLES == 0),
              .LEVELS(PARITY_UNIT_LEVELS), .PES(PARITY_PES), .MAG(MAG),
              .SEARCH_STAGES(PARITY_SEARCH_STAGES), .CHECK_STAGES(PARITY_CHECK_STAGES),
              .SEARCH_HOLDS(PARITY_SEARCH_HOLDS), .CHECK_HOLDS(PARITY_CHECK_HOLDS)
          ) parity_exit (
              .clk(clk), .load(load[u]), .loaded_groups(groups), .level(job_levels[4*u+:4]),
              .run(run_parity[u]), .clear(job_clear[u]), .path(path), .main_signs(signs),
              .main_magnitudes(magnitudes), .main_has_zero(has_zero), .done(parity_done[u]),
              .accepted(parity_accepted[u]), .word(parity_words[u*PARITY_WORD+:PARITY_WORD]));
        end else begin : no_parity
          assign {parity_done[u], parity_accepted[u], parity_words[u*PARITY_WORD+:PARITY_WORD]} = 0;
        end
      end
    end else begin : no_units
      assign {branch_launched, delivers, parity_done, parity_accepted, job_levels, branch_words, parity_words} = 0;
      assign delivered_levels = 0;
    end
  endgenerate

  // The side logic of each level.
  wire [LEVELS:0] syndrome_accepted, syndrome_rejected, branch_accepted, branch_rejected;
  wire [2*N-1:0] candidates;
  assign candidates[0] = 1'b0;

  generate
    for (l = 0; l <= LEVELS; l = l + 1) begin : side
      localparam SIZE = 1 << l;

      if (SYNDROME_LEVELS[l]) begin : syndrome
        specsc_syndrome_exit #(
            .CODE_LEVELS(LEVELS), .FROZEN(FROZEN), .LEVEL(l), .PES(MAIN_PES),
            .STAGES({24'd0, SYNDROME_STAGES[8*l+:8]})
        ) syndrome_exit (
            .clk(clk), .start(start_syndrome && level == l), .cancelled(cancelled[l]), .path(path),
            .signs(signs[SIZE+:SIZE]), .has_zero(has_zero[l]),
            .accepted(syndrome_accepted[l]), .rejected(syndrome_rejected[l]));
      end else begin : no_syndrome
        assign {syndrome_accepted[l], syndrome_rejected[l]} = 0;
      end

      if (BRANCH_LEVELS[l]) begin : branch
        wire verifying;
        wire [3:0] child_distance;
        wire [SIZE-1:0] candidate;
        // A single bit's candidate is the sign of its parent's second LLR.
        wire [JOBS*BRANCH_WORD-1:0] offered = l == 0 ? {JOBS{{BRANCH_WORD{signs[3]}}}} : branch_words;

        specsc_speculation #(
            .LEVEL(l), .UNITS(JOBS), .UNIT_WORD(BRANCH_WORD), .WAITS(!RACES), .ABANDONS(ABANDONS)
        ) speculation (
            .clk(clk), .launched(branch_launched && level == l + 1), .launched_distance(distance),
            .delivers(delivers), .job_levels(delivered_levels), .unit_words(offered),
            .g_computed(computed && feeding[l] && in_right[l]),
            .finished(cancelled[l+1] || (cancelled[l] && in_right[l])), .rejected(branch_rejected[l]),
            .candidate(candidate), .distance(child_distance), .verifying(verifying),
            .awaits_verdict(awaits_verdict[l]), .over(branch_over[l]));
        specsc_verify #(
            .LEVEL(l), .PES(MAIN_PES), .MAG(MAG), .MARGIN(MARGIN), .STAGES({24'd0, VERIFY_STAGES[8*l+:8]})
        ) verify (
            .clk(clk), .clear(branch_over[l]), .run(verifying), .candidate(candidate),
            .distance(child_distance), .signs(signs[SIZE+:SIZE]),
            .magnitudes(magnitudes[SIZE*MAG+:SIZE*MAG]), .has_zero(has_zero[l]),
            .accepted(branch_accepted[l]), .rejected(branch_rejected[l]));
        assign candidates[SIZE+:SIZE] = candidate;
      end else begin : no_branch
        assign {awaits_verdict[l], branch_over[l], branch_accepted[l], branch_rejected[l]} = 0;
        assign candidates[SIZE+:SIZE] = 0;
      end
    end

    if ((SYNDROME_LEVELS | PARITY_LEVELS | BRANCH_LEVELS) != 0) begin : accepting
      specsc_commit #(
          .LEVELS(LEVELS), .SYNDROME_LEVELS(SYNDROME_LEVELS), .PARITY_LEVELS(PARITY_LEVELS),
          .BRANCH_LEVELS(BRANCH_LEVELS), .UNITS(JOBS), .UNIT_WORD(PARITY_WORD), .RACES(RACES),
          .COMMIT_CYCLES(COMMIT_CYCLES)
      ) commit (
          .clk(clk), .closed(cancelled), .syndrome_accepted(syndrome_accepted), .signs(signs),
          .branch_accepted(branch_accepted), .candidates(candidates), .parity_accepted(parity_accepted),
          .job_levels(job_levels), .parity_words(parity_words),
          .taken(taken), .taken_word(taken_word), .drops_work(drops_work));
    end else begin : never_accepting
      assign {taken, taken_word, drops_work} = 0;
    end
  endgenerate

  // What only some schedules need.
  wire unused = &{
    has_zero, cancelled, start_syndrome, start_parity, start_branch, job_step, job_pc, level, groups,
    distance, in_right, path, branch_launched, branch_over, delivers, parity_done, parity_accepted,
    job_levels, branch_words, parity_words, syndrome_accepted, syndrome_rejected, branch_accepted,
    branch_rejected, candidates, delivered_levels
  };
endmodule
