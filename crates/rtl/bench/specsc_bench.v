// A self-checking bench for specsc_decoder, with random gaps on both handshakes.
//
// The vectors (+vectors=FILE, or bench/vectors.txt) are decimal numbers. A frame is N LLRs, the
// expected cycles, and the N bits of the expected codeword. The last line printed is PASS or FAIL.
// +operations also lists the end of every operation, and +values its result.
//
// Define SPECSC_WAVES to write waves.vcd, and SPECSC_NETLIST to leave out the probes of the design.
module specsc_bench
`ifdef VERILATOR
    (input wire clk)
`endif
;
@PARAMETERS@
  localparam N = 1 << LEVELS;
  localparam PATIENCE = 1000;  // cycles

`ifndef VERILATOR
  reg clk = 1'b0;
  always #1 clk = !clk;
`endif

  reg rst = 1'b1, in_valid = 1'b0, out_ready = 1'b0;
  reg [LANES*CHANNEL_BITS-1:0] in_llrs, next_llrs;
  wire in_ready, out_valid;
  wire [N-1:0] out_word;
  // An unknown value counts as 0, so that a broken design times out.
  wire takes = in_valid && in_ready === 1'b1, offers = out_valid === 1'b1;

  specsc_decoder dut (
      .clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .in_llrs(in_llrs),
      .out_valid(out_valid), .out_ready(out_ready), .out_word(out_word));

  reg [8*256-1:0] name;
  integer vectors;
  initial begin
    if (!$value$plusargs("vectors=%s", name)) name = "bench/vectors.txt";
    vectors = $fopen($sformatf("%0s", name), "r");
    if (vectors == 0) $fatal(1, "cannot open %0s", name);
`ifdef SPECSC_WAVES
    $dumpfile("waves.vcd");
    $dumpvars(0, specsc_bench);
`endif
  end

  reg [15:0] noise = 16'hace1;
  reg loading = 1'b1, exhausted = 1'b0, wrong;
  integer sent = 0, waited = 0, cycles = 0, frames = 0, failures = 0, expected_cycles, value, found, i;

  task read_value;
    begin
      found = $fscanf(vectors, "%d", value);
      if (found != 1) exhausted = 1'b1;
    end
  endtask

  always @(posedge clk) begin
    noise <= {noise[14:0], noise[15] ^ noise[13] ^ noise[12] ^ noise[10]};
    out_ready <= noise[5];
    rst <= 1'b0;
    if (rst) begin
      in_valid <= 1'b0;
    end else if (loading) begin
      if (takes) in_valid <= 1'b0;
      waited <= takes ? 0 : waited + 1;
      if (waited > PATIENCE) begin
        $display("FAIL in_ready does not rise for frame %0d", frames);
        $finish;
      end else if (takes && sent == N) begin
        // The count begins in the cycle after the last LLR is stored.
        read_value;
        expected_cycles = value;
        loading <= 1'b0;
        cycles  <= 0;
      end else if ((!in_valid || takes) && noise[1:0] != 0) begin
        for (i = 0; i < LANES; i = i + 1) begin
          read_value;
          if (exhausted && sent == 0 && i == 0) begin
            if (failures != 0 || frames == 0) $display("FAIL %0d of %0d frames", failures, frames);
            else $display("PASS %0d frames", frames);
            $finish;
            i = LANES;
            sent = -LANES;
          end
          next_llrs[i%LANES*CHANNEL_BITS+:CHANNEL_BITS] = value[CHANNEL_BITS-1:0];
        end
        sent = sent + LANES;
        in_llrs  <= next_llrs;
        in_valid <= 1'b1;
      end
    end else if (offers ? out_ready : cycles > 8 * expected_cycles + PATIENCE) begin
      wrong = !offers || cycles != expected_cycles;
      $write("frame %0d cycles %0d word ", frames, cycles);
      for (i = 0; i < N; i = i + 1) begin
        read_value;
        wrong = wrong || exhausted || out_word[i] !== value[0];
        $write("%b", out_word[i]);
      end
      if (!offers) $display(" hung");
      else if (wrong) $display(" wrong");
      else $display(" right");
      frames = frames + 1;
      if (wrong) failures = failures + 1;
      sent = 0;
      loading <= 1'b1;
      rst <= !offers;
    end else if (!offers) cycles <= cycles + 1;
  end

`ifndef SPECSC_NETLIST
  // A line is: the cycle at which it ends, its name, its level, a position in its node, a verdict.
  reg lists_operations, lists_values, was_computed = 1'b0, wrote = 1'b0;
  integer written, unit, level, at;
  wire [3:0] operation = dut.step[19:16];
  initial begin
    lists_values = $test$plusargs("values") != 0;
    lists_operations = lists_values || $test$plusargs("operations") != 0;
  end

  always @(negedge clk)
    if (rst) {wrote, was_computed} = 2'b00;
    else if (lists_operations) begin
      if (wrote) begin
        $write("values");
        for (at = written; at < 2 * written; at = at + 1)
          if (dut.signs[at]) $write(" -%0d", dut.magnitudes[at*MAG+:MAG]);
          else $write(" %0d", dut.magnitudes[at*MAG+:MAG]);
        $display;
      end
      wrote = 1'b0;
      if (dut.computed && !was_computed) begin
        $display("main %0d %0d %0d %0d 0", cycles + 1, operation, dut.level, dut.path);
        wrote   = lists_values && operation < 4;
        written = 1 << (dut.level - 1);
        if (lists_values && !wrote) begin
          $write("values");
          for (at = 0; at < 2 * written; at = at + 1) $write(" %b", dut.main.own_word[at]);
          $display;
        end
      end
      was_computed = dut.computed && !dut.clear;
      for (level = 0; level <= LEVELS; level = level + 1) begin
        if (dut.syndrome_accepted[level] || dut.syndrome_rejected[level])
          $display("syndrome %0d 0 %0d %0d %b", cycles + 1, level, dut.path, dut.syndrome_accepted[level]);
        if (dut.branch_accepted[level] || dut.branch_rejected[level])
          $display("verify %0d 0 %0d %0d %b", cycles + 1, level + 1, dut.path, dut.branch_accepted[level]);
      end
      for (unit = 0; unit < UNITS; unit = unit + 1)
        if (dut.parity_done[unit])
          $display("parity %0d 0 %0d %0d %b", cycles + 1, dut.job_levels[4*unit+:4], dut.path,
                   dut.parity_accepted[unit]);
    end
`endif
endmodule
