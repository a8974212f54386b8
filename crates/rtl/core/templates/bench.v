// A self-checking bench for specsc_decoder, with random gaps on every handshake (none with +steady).
// With +unqueued it sends a frame only while fewer are inside than are decoded at once.
//
// The vectors (+vectors=FILE, or bench/vectors.txt) are decimal numbers. A frame is 1, N LLRs, the
// expected cycles, the number of bits out, and those bits; after a list with a CRC, 1 if it fails.
// A code's image is 2, the number of its
// words, and the words. Frames in flight delay each other, so their cycles are only listed. The
// last line printed is PASS or FAIL. +operations also lists the end of every operation.
//
// Define SPECSC_WAVES to write waves.vcd, and SPECSC_NETLIST to leave out the probes of the design.
`include "specsc_config.vh"
module specsc_bench
`ifdef VERILATOR
    (input wire clk)
`endif
;
  localparam N = 1 << `SPECSC_LEVELS;
  localparam FRAMES = `SPECSC_FRAMES;
  localparam LANES = `SPECSC_INPUT_LANES;
  localparam C = `SPECSC_CHANNEL_BITS;
  localparam OUT = `SPECSC_OUTPUT_BITS;
`ifdef SPECSC_CORES
  localparam CORES = `SPECSC_CORES;
`define SPECSC_PROBED dut.turn[c].decoder
`else
  localparam CORES = 1;
`define SPECSC_PROBED dut
`endif
  localparam QUEUE = (4 * FRAMES + 16) * CORES;  // more frames than can be inside

`ifndef VERILATOR
  reg clk = 1'b0;
  always #1 clk <= !clk;
`endif

  reg rst = 1'b1, in_valid = 1'b0, in_last = 1'b0, out_ready = 1'b0, code_valid = 1'b0, code_last = 1'b0;
  reg [(LANES*C+7)/8*8-1:0] in_data, next_data;
  reg [31:0] code_word;
  wire in_ready, out_valid, out_last, code_ready, framing_error, failed;
  wire [OUT-1:0] out_data;

`ifdef SPECSC_HAS_STREAMS
  specsc_decoder dut (
`ifdef SPECSC_CHECK_BITS
      .m_axis_tuser(failed),
`endif
`ifdef SPECSC_PROGRAMMABLE
      .s_axis_code_tvalid(code_valid), .s_axis_code_tready(code_ready), .s_axis_code_tdata(code_word),
      .s_axis_code_tlast(code_last),
`endif
      .clk(clk), .rst(rst), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tdata(in_data),
      .s_axis_tlast(in_last), .framing_error(framing_error), .m_axis_tvalid(out_valid),
      .m_axis_tready(out_ready), .m_axis_tdata(out_data), .m_axis_tlast(out_last));
`else
  specsc_decoder dut (
      .clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .in_llrs(in_data[LANES*C-1:0]),
      .out_valid(out_valid), .out_ready(out_ready), .out_word(out_data));
  assign {out_last, framing_error} = 2'b10;
`endif
`ifndef SPECSC_PROGRAMMABLE
  assign code_ready = 1'b0;
`endif

  reg [8*256-1:0] name;
  reg is_steady, is_unqueued, lists_operations;
  integer vectors;
  initial begin
    if (!$value$plusargs("vectors=%s", name)) name = "bench/vectors.txt";
    vectors = $fopen($sformatf("%0s", name), "r");
    if (vectors == 0) $fatal(1, "cannot open %0s", name);
    is_steady = $test$plusargs("steady") != 0;
    is_unqueued = $test$plusargs("unqueued") != 0;
    lists_operations = $test$plusargs("operations") != 0 || $test$plusargs("values") != 0;
`ifdef SPECSC_WAVES
    $dumpfile("waves.vcd");
    $dumpvars(0, specsc_bench);
`endif
  end

  // By frame, modulo QUEUE.
  reg [N-1:0] expected_bits[0:QUEUE-1];
  reg expected_failed[0:QUEUE-1];
  integer expected_count[0:QUEUE-1], expected_cycles[0:QUEUE-1], cycles[0:QUEUE-1];

  reg [31:0] noise = 32'hace1_2468;
  reg [N+OUT-1:0] got = 0;
  reg [N-1:0] wanted;
  reg [OUT:0] held;
  reg exhausted = 1'b0, is_held = 1'b0, is_broken = 1'b0, opens_frame = 1'b1, wrong;
  integer now = 0, quiet = 0, patience = 1000 + 4 * N, llrs_left = 0, words_left = 0, entered = 0;
  integer opened = 0, frames = 0, failures = 0, received = 0, value, found, i;

  task read_value;
    begin
      found = $fscanf(vectors, "%d", value);
      if (found != 1) exhausted = 1'b1;
    end
  endtask

  // Short gaps, and now and then a long one, which fills or empties the buffers.
  reg input_rests = 1'b0, output_rests = 1'b0;
  wire offers = is_steady || (noise[1:0] != 0 && !input_rests);
  // An unknown value counts as 0, so that a broken design times out.
  wire takes = in_valid && in_ready === 1'b1, takes_code = code_valid && code_ready === 1'b1;
  wire gives = out_valid === 1'b1 && out_ready;

  always @(posedge clk) begin
    noise <= noise * 32'd1664525 + 32'd1013904223 ^ noise >> 15;
    if (noise[31:8] % (input_rests ? N / 2 : 2 * N) == 0) input_rests <= !input_rests;
    if (noise[30:7] % (output_rests ? N : 2 * N) == 1) output_rests <= !output_rests;
    out_ready <= is_steady || (noise[5:4] != 0 && !output_rests);
    rst <= 1'b0;
    now <= now + 1;
    quiet <= takes || takes_code || gives || (!is_steady && (input_rests || output_rests)) ? 0 : quiet + 1;
    if (!rst) begin
      if (takes) in_valid <= 1'b0;
      if (takes_code) code_valid <= 1'b0;
      if (takes && opens_frame) begin
        $display("entered %0d %0d", opened, now);
        opened = opened + 1;
      end
      if (takes) opens_frame = in_last;
      if (takes && in_last) $display("loaded %0d", now);
      if (gives) receive;
      if ((!in_valid || takes) && (!code_valid || takes_code) && offers && !exhausted
          && !(is_unqueued && entered - frames >= FRAMES * CORES))
        send;
      if (framing_error !== 1'b0 || (is_held && {out_valid, out_last, out_data} !== {1'b1, held})) begin
        $display("FAIL the handshake is broken in cycle %0d", now);
        is_broken = 1'b1;
      end
      {is_held, held} <= {out_valid === 1'b1 && !out_ready, out_last, out_data};
      if (exhausted && frames == entered) begin
        if (failures != 0 || frames == 0 || is_broken) $display("FAIL %0d of %0d frames", failures, frames);
        else $display("PASS %0d frames", frames);
        $finish;
      end else if (quiet > patience || now > 64 * patience * (frames + 1)) begin
        $display("FAIL frame %0d never comes out", frames);
        $finish;
      end
    end
  end

  task send;
    begin
      if (llrs_left == 0 && words_left == 0) begin
        read_value;
        if (!exhausted && value == 1) llrs_left = N;
        else if (!exhausted) begin
          read_value;
          words_left = value;
        end
      end
      if (words_left > 0) begin
        read_value;
        words_left = words_left - 1;
        {code_valid, code_last, code_word} <= {1'b1, words_left == 0, value};
      end else if (llrs_left > 0) begin
        next_data = 0;
        for (i = 0; i < LANES; i = i + 1) begin
          read_value;
          next_data[i*C+:C] = value[C-1:0];
        end
        llrs_left = llrs_left - LANES;
        {in_valid, in_last, in_data} <= {1'b1, llrs_left == 0, next_data};
        if (llrs_left == 0) expect_frame;
      end
    end
  endtask

  task expect_frame;
    begin
      read_value;
      expected_cycles[entered%QUEUE] = value;
      if (patience < 8 * FRAMES * value) patience = 8 * FRAMES * value;
      read_value;
      expected_count[entered%QUEUE] = value;
      wanted = 0;
      for (i = 0; i < expected_count[entered%QUEUE]; i = i + 1) begin
        read_value;
        wanted[i] = value[0];
      end
      expected_bits[entered%QUEUE] = wanted;
`ifdef SPECSC_CHECK_BITS
      read_value;
      expected_failed[entered%QUEUE] = value[0];
`endif
      is_broken = is_broken || exhausted;
      entered = entered + 1;
    end
  endtask

  task receive;
    begin
      if (received < N) got[received+:OUT] = out_data;
      received = received + OUT;
      if (out_last !== 1'b0) begin
        value = expected_count[frames%QUEUE];
        wrong = got !== {{OUT{1'b0}}, expected_bits[frames%QUEUE]} || received != (value + OUT - 1) / OUT * OUT;
`ifndef SPECSC_NETLIST
        wrong = wrong || (FRAMES == 1 && cycles[frames%QUEUE] != expected_cycles[frames%QUEUE]);
`endif
        $display("left %0d %0d", frames, now);
        $write("frame %0d cycles %0d word ", frames, cycles[frames%QUEUE]);
        for (i = 0; i < received && i < N + OUT; i = i + 1) $write("%b", got[i]);
`ifdef SPECSC_CHECK_BITS
        wrong = wrong || failed !== expected_failed[frames%QUEUE];
        $write("%b", failed);
`endif
        if (wrong) $display(" wrong");
        else $display(" right");
        if (wrong) failures = failures + 1;
        frames = frames + 1;
        received = 0;
        got = 0;
      end
    end
  endtask

`ifndef SPECSC_NETLIST
  // A line is: its kind, its frame, the cycle of that frame at which it ends, and what ended.
`ifdef SPECSC_PATHS
  // A single bit's splits are not part of the operation that feeds it, and a first pass ends with its CRC.
  integer started = 0, origin = 0, completed = 0;
  always @(posedge clk) if (!rst && dut.starts) started <= started + 1;
  always @(negedge clk)
    if (!rst) begin
      if (dut.core.engine.sequencer.is_of_tree
          && (dut.core.engine.is_bit ? dut.core.engine.sequencer.has_waited : dut.core.engine.sequencer.ends)) begin
        if (lists_operations) $display("main %0d %0d %0d", started - 1, now - origin + 1, completed);
        completed = completed + 1;
      end
      if (dut.starts) begin
        {origin, completed} = {now + 32'd1, 32'd0};
        $display("start %0d 0 %0d", started, origin);
      end else if (dut.core.engine.is_list ? dut.core.engine.takes && dut.core.engine.is_over : dut.core.engine.chooses)
        cycles[(started-1)%QUEUE] = now - origin + 1;
    end
`else
  genvar c, f;
  generate
    for (c = 0; c < CORES; c = c + 1) begin : of_core
      // The number of the next frame that this core starts.
      integer started = c;
      always @(posedge clk) if (!rst && `SPECSC_PROBED.starts != 0) started <= started + CORES;
      for (f = 0; f < FRAMES; f = f + 1) begin : probe
        // The addresses of the operations under way.
        integer addresses[0:7];
        integer frame = 0, origin = 0, issued = 0, completed = 0, level;
        wire [`SPECSC_LEVELS-1:0] path = `SPECSC_PROBED.core.slot[f].frame.path;
        always @(negedge clk)
          if (!rst) begin
            if (`SPECSC_PROBED.core.slot[f].frame.opening && `SPECSC_PROBED.decoded[f]) cycles[frame%QUEUE] = now - origin;
            if (`SPECSC_PROBED.core.slot[f].frame.advance && !`SPECSC_PROBED.core.slot[f].frame.stores) begin
              addresses[issued%8] = 0;
              addresses[issued%8][`SPECSC_PC] = `SPECSC_PROBED.core.slot[f].frame.next - 1'b1;
              issued = issued + 1;
            end
            if (`SPECSC_PROBED.core.dones[f]) begin
              if (lists_operations) $display("main %0d %0d %0d", frame, now - origin + 1, addresses[completed%8]);
              completed = completed + 1;
            end
            if (`SPECSC_PROBED.core.drops[f]) completed = issued;
            if (lists_operations && (`SPECSC_PROBED.core.slot[f].frame.exit_ends | `SPECSC_PROBED.core.slot[f].frame.verify_ends) != 0)
              for (level = 0; level <= `SPECSC_CLIMB_LEVEL; level = level + 1) begin
                if (`SPECSC_PROBED.core.slot[f].frame.exit_ends[level])
                  $display("exit %0d %0d %0d %0d %b", frame, now - origin + 1, level, path >> level,
                           `SPECSC_PROBED.core.slot[f].frame.exit_passes[level]);
                if (`SPECSC_PROBED.core.slot[f].frame.verify_ends[level])
                  $display("verify %0d %0d %0d %0d %b", frame, now - origin + 1, level + 1, path >> (level + 1),
                           `SPECSC_PROBED.core.slot[f].frame.verify_passes[level]);
              end
            if (`SPECSC_PROBED.starts[f]) begin
              frame  = started;
              origin = now + 1;
              $display("start %0d %0d %0d", frame, f, origin);
            end
          end
      end
    end
  endgenerate
`endif
`endif
endmodule
