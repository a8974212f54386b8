// What the main unit and a speculative unit have in common: it carries out one step of the program
// at a time, PES lanes a beat, and says when the result has come through its pipeline.
module specsc_datapath #(
    parameter       LEVELS      = 4,       // of the largest root
    parameter       PES         = 2,
    parameter       MAG         = 5,
    parameter       FUSED       = 1,       // combine
    parameter       LEAF_LEVELS = 4,       // of the largest leaf
    parameter [2:0] REP_KINDS   = 3'b111,
    parameter [2:0] SPC_KINDS   = 3'b111,
    parameter       BIT_STAGES  = 0,       // pipeline registers of R1 and combine
    parameter       PE_STAGES   = 0,
    parameter       REP_STAGES  = 0,
    parameter       SPC_STAGES  = 0
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire [             19:0] step,
    input  wire                     run,
    output wire                     computed,
    input  wire                     retire,       // accepts what is computed
    input  wire                     clear,        // makes ready for another step
    // The root's LLRs are kept outside.
    input  wire [              3:0] root_level,
    output wire [             15:0] index,
    input  wire [  PES*(MAG+1)-1:0] root_a,
    input  wire [  PES*(MAG+1)-1:0] root_b,
    // A node finished from outside, with `taken_word` or else with the word in hand.
    input  wire                     finish,
    input  wire [              3:0] finish_level,
    input  wire [              3:0] finish_top,
    input  wire                     take,
    input  wire [  (1<<LEVELS)-1:0] taken_word,
    output wire [         LEVELS:0] closed,       // levels whose node is finished or dropped
    output wire [       LEVELS-1:0] feeding,      // the level that the running f or g writes
    output wire [       LEVELS-1:0] in_right,
    output wire [       LEVELS-1:0] path,
    output wire [  (1<<LEVELS)-1:0] next_word,
    output wire [  (1<<LEVELS)-1:0] word,
    output wire [  (1<<LEVELS)-1:0] signs,
    output wire [(MAG<<LEVELS)-1:0] magnitudes,
    output wire [       LEVELS-1:0] has_zero
);
  localparam SIZE = 1 << LEVELS;
  localparam BEAT = PES * (MAG + 1);
  localparam LEAF = 1 << LEAF_LEVELS;
  localparam LEAF_LANES = PES < LEAF / 2 ? PES : LEAF / 2;
  localparam SLOTS = LEAF_LANES < 4 ? 4 : LEAF_LANES;
  // Only leaves, and a combine that is not fused, write a word beat by beat.
  localparam DRAFT_LEVELS = FUSED ? LEAF_LEVELS : LEVELS;
  localparam DRAFT_LANES = FUSED ? LEAF_LANES : PES;

  wire [1:0] circuit, kind;
  wire [3:0] level, top;
  wire finishes, left_is_zero, child_is_zero;
  wire [4:0] hold_cycles;
  assign {circuit, kind, level, top, finishes, left_is_zero, child_is_zero, hold_cycles} = step;

  // A step's `kind` is: f or g; R1 or combine; REP, REP-2 or PCR; SPC, SPC-2 or RPC.
  wire on_pes = circuit == 0, on_bits = circuit == 1, on_rep = circuit == 2, on_spc = circuit == 3;
  wire is_g = kind[0], is_combine = !FUSED && on_bits && kind[0];
  wire [3:0] child_level = level - 4'd1;
  assign feeding = run && on_pes ? 1 << child_level : 0;

  wire issue, last, pes_arrived, bits_arrived, rep_arrived, spc_arrived;
  specsc_beats #(.LEVELS(LEVELS), .LANES(PES)) beats (
      .clk(clk), .clear(clear), .run(run), .level(level), .groups(4'd0),
      .issue(issue), .index(index), .last(last));
  specsc_hold hold (
      .clk(clk), .clear(clear), .cycles(hold_cycles), .done(computed),
      .arrived(pes_arrived || (bits_arrived && on_bits) || rep_arrived || spc_arrived));

  // Operands.
  wire [BEAT-1:0] a, b;
  wire [SIZE-1:0] lefts;
  wire [PES-1:0] stored_left;
  wire [PES-1:0] left = left_is_zero ? 0 : stored_left;
  generate
    if (LEVELS > 1) begin : inner
      wire [BEAT-1:0] own_a, own_b;
      specsc_llr_read #(
          .SIZE(SIZE), .MAG(MAG), .LANES(PES), .BRANCH(0), .LOWEST(1), .HIGHEST(LEVELS - 1)
      ) llr_read (.signs(signs), .magnitudes(magnitudes), .level(level), .index(index), .a(own_a), .b(own_b));
      assign {a, b} = level == root_level ? {root_a, root_b} : {own_a, own_b};
    end else begin : root_only
      assign {a, b} = {root_a, root_b};
    end
  endgenerate
  specsc_read_port #(
      .SIZE(SIZE), .BITS(1), .LANES(PES), .PLACE(1), .LOWEST(0), .HIGHEST(LEVELS - 1)
  ) left_read (.memory(lefts), .span(child_level), .index(index), .values(stored_left));

  // f and g.
  wire write;
  wire [15:0] write_index;
  wire [BEAT-1:0] results;
  specsc_pe_array #(.PES(PES), .MAG(MAG), .STAGES(PE_STAGES)) pe_array (
      .clk(clk), .clear(clear), .issue(issue && on_pes), .last(last && on_pes), .index(index),
      .is_g(is_g), .a(a), .b(b), .left(left),
      .write(write), .arrived(pes_arrived), .write_index(write_index), .results(results));
  specsc_llr_memory #(.LEVELS(LEVELS), .LANES(PES), .MAG(MAG)) llr_memory (
      .clk(clk), .write(write), .level(child_level), .index(write_index), .llrs(results),
      .signs(signs), .magnitudes(magnitudes), .has_zero(has_zero));
  wire single_bit = !child_is_zero && (write ? results[PES*MAG] : signs[1]);

  // Hard decisions and combine.
  wire [PES-1:0] stored_right;
  wire [PES-1:0] right = child_is_zero ? 0 : stored_right;
  wire [PES-1:0] low = is_combine ? left ^ right : a[PES*MAG+:PES];
  wire [PES-1:0] high = is_combine ? right : b[PES*MAG+:PES];
  wire [DRAFT_LANES-1:0] draft_low, draft_high;
  wire [15:0] draft_index;
  wire draft_write;
  wire [(1<<DRAFT_LEVELS)-1:0] draft;
  specsc_select #(.WIDTH(PES), .BITS(LEVELS - 1 - $clog2(PES))) right_read (
      .words(word[0+:SIZE/2]), .address(index >> $clog2(PES)), .word(stored_right));
  specsc_delay #(.WIDTH(18), .CYCLES(BIT_STAGES)) draft_control (
      .clk(clk), .clear(clear), .in({issue && (on_bits || on_spc), last, index}),
      .out({draft_write, bits_arrived, draft_index}));
  specsc_delay #(.WIDTH(2 * DRAFT_LANES), .CYCLES(BIT_STAGES)) draft_bits (
      .clk(clk), .clear(1'b0), .in({low[0+:DRAFT_LANES], high[0+:DRAFT_LANES]}),
      .out({draft_low, draft_high}));
  specsc_place #(.LEVELS(DRAFT_LEVELS), .LANES(DRAFT_LANES)) draft_word (
      .write(draft_write), .level(level), .index(draft_index), .low(draft_low), .high(draft_high),
      .old_word(word[0+:(1<<DRAFT_LEVELS)]), .new_word(draft));

  // The other leaves.
  wire [2*SLOTS-1:0] slot_present, slot_signs;
  wire [2*SLOTS*MAG-1:0] slot_magnitudes;
  wire [3:0] rep_pattern;
  wire [LEAF-1:0] flips;
  generate
    if (REP_KINDS != 0 || SPC_KINDS != 0) begin : slots
      specsc_leaf_slots #(.PES(PES), .MAG(MAG), .SLOTS(SLOTS)) leaf_slots (
          .level(level), .index(index[1:0]), .a(a), .b(b),
          .present(slot_present), .signs(slot_signs), .magnitudes(slot_magnitudes));
    end else begin : no_slots
      assign {slot_present, slot_signs, slot_magnitudes} = 0;
    end
    if (REP_KINDS != 0) begin : rep
      specsc_rep_leaves #(
          .LEVELS(LEAF_LEVELS), .SLOTS(SLOTS), .MAG(MAG), .KINDS(REP_KINDS), .STAGES(REP_STAGES)
      ) rep_leaves (
          .clk(clk), .clear(clear), .issue(issue && on_rep), .last(last && on_rep), .kind(kind),
          .signs(slot_signs), .magnitudes(slot_magnitudes), .arrived(rep_arrived), .pattern(rep_pattern));
    end else begin : no_rep
      assign {rep_arrived, rep_pattern} = 0;
    end
    if (SPC_KINDS != 0) begin : spc
      specsc_spc_leaves #(
          .LEVELS(LEAF_LEVELS), .SLOTS(SLOTS), .MAG(MAG), .KINDS(SPC_KINDS), .STAGES(SPC_STAGES)
      ) spc_leaves (
          .clk(clk), .clear(clear), .issue(issue && on_spc), .last(last && on_spc), .index(index),
          .level(level), .kind(kind), .present(slot_present), .signs(slot_signs),
          .magnitudes(slot_magnitudes), .apply(computed && on_spc), .arrived(spc_arrived), .flips(flips));
    end else begin : no_spc
      assign {spc_arrived, flips} = 0;
    end
  endgenerate

  // The word of the node that finishes, and how far it climbs.
  wire [3:0] pattern = on_pes ? {3'd0, single_bit} : rep_pattern;
  wire [LEAF/4*4+3:0] repeated = {(LEAF / 4 + 1) {pattern}};
  reg [SIZE-1:0] own_word;
  always @* begin
    own_word = word;
    own_word[0+:(1<<DRAFT_LEVELS)] = draft;
    own_word[0+:LEAF] = computed && (on_pes || on_rep) ? repeated[0+:LEAF] : draft[0+:LEAF] ^ flips;
  end

  wire [3:0] highest = finish ? finish_top : top < root_level ? top : root_level;
  assign closed = finish || (retire && finishes) ? ~({(LEVELS + 1) {1'b1}} << 1 << highest) : 0;

  specsc_partial_sums #(.LEVELS(LEVELS), .FUSED(FUSED)) partial_sums (
      .clk(clk), .rst(rst), .feeding(feeding), .is_g(is_g), .left_is_zero(left_is_zero),
      .given_word(take ? taken_word : own_word),
      .from(finish ? finish_level : on_pes ? child_level : level), .closed(closed),
      .next_word(next_word), .word(word), .lefts(lefts), .in_right(in_right), .path(path));

  wire unused = &{kind, low, high, repeated, slot_present, slot_signs, slot_magnitudes};
endmodule
