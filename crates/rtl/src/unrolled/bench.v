// A self-checking bench for specsc_decoder, with random gaps on both handshakes (none with +steady).
// With +unqueued it sends a frame only when the one before has left.
//
// The vectors (+vectors=FILE, or bench/vectors.txt) are decimal numbers. A frame is 1, N LLRs, the
// expected cycles, the number of bits out, and those bits. The last line printed is PASS or FAIL.
//
// Define SPECSC_WAVES to write waves.vcd, and SPECSC_NETLIST to leave out the probe of the design.
module specsc_bench
`ifdef VERILATOR
    (input wire clk)
`endif
;
  localparam N = @N@;
  localparam CHANNEL_BITS = @CHANNEL_BITS@;
  localparam OUTPUT_BITS = @OUTPUT_BITS@;
  localparam LATENCY = @LATENCY@;
  localparam INTERVAL = @INTERVAL@;
  localparam KEPT = @QUEUE_FRAMES@ + 2;  // more frames than can be inside

`ifndef VERILATOR
  reg clk = 1'b0;
  always #1 clk <= !clk;
`endif

  reg rst = 1'b1, in_valid = 1'b0, out_ready = 1'b0;
  reg [@INPUT_BITS@-1:0] in_data, next_data;
  wire in_ready, out_valid, out_last, framing_error;
  wire [OUTPUT_BITS-1:0] out_data;
  specsc_decoder dut (
      .clk(clk), .rst(rst), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tdata(in_data),
      .s_axis_tlast(1'b1), .framing_error(framing_error), .m_axis_tvalid(out_valid),
      .m_axis_tready(out_ready), .m_axis_tdata(out_data), .m_axis_tlast(out_last));

  reg [8*256-1:0] name;
  reg is_steady, is_unqueued;
  integer vectors;
  initial begin
    if (!$value$plusargs("vectors=%s", name)) name = "bench/vectors.txt";
    vectors = $fopen($sformatf("%0s", name), "r");
    if (vectors == 0) $fatal(1, "cannot open %0s", name);
    is_unqueued = $test$plusargs("unqueued") != 0;
    is_steady = is_unqueued || $test$plusargs("steady") != 0;
`ifdef SPECSC_WAVES
    $dumpfile("waves.vcd");
    $dumpvars(0, specsc_bench);
`endif
  end

  // By frame, modulo KEPT.
  reg [OUTPUT_BITS-1:0] expected_bits[0:KEPT-1];
  integer expected_cycles[0:KEPT-1], entered_in[0:KEPT-1], cycles[0:KEPT-1];

  reg [31:0] noise = 32'hace1_2468;
  reg [OUTPUT_BITS-1:0] wanted, held;
  reg exhausted = 1'b0, is_held = 1'b0, is_broken = 1'b0, wrong;
  integer now = 0, quiet = 0, sent = 0, entered = 0, decoded = 0, frames = 0, failures = 0;
  integer value, count, found, i;

  task read_value;
    begin
      found = $fscanf(vectors, "%d", value);
      if (found != 1) exhausted = 1'b1;
    end
  endtask

  // The sink rests in turns that are long enough to fill the output queue.
  wire output_rests = !is_steady && now / (3 * LATENCY + 4 * INTERVAL) % 2 == 0;
  // An unknown value counts as 0, so that a broken design times out.
  wire takes = in_valid && in_ready === 1'b1, gives = out_valid === 1'b1 && out_ready;

  always @(posedge clk) begin
    noise <= noise * 32'd1664525 + 32'd1013904223 ^ noise >> 15;
    out_ready <= is_steady || (noise[5:4] != 0 && !output_rests);
    rst <= 1'b0;
    now <= now + 1;
    quiet <= gives || output_rests ? 0 : quiet + 1;
    if (!rst) begin
      if (takes) begin
        $display("entered %0d %0d", entered, now);
        $display("start %0d 0 %0d", entered, now + 1);
        entered_in[entered%KEPT] = now;
        entered = entered + 1;
        in_valid <= 1'b0;
        // The decoder must not read the bus after this.
        in_data  <= ~in_data;
      end
`ifndef SPECSC_NETLIST
      if (dut.queue.push === 1'b1) begin
        cycles[decoded%KEPT] = now - entered_in[decoded%KEPT];
        decoded = decoded + 1;
      end
`endif
      if (gives) receive;
      if ((!in_valid || takes) && (is_steady || noise[1:0] != 0) && !exhausted && !(is_unqueued && sent > frames))
        send;
      if (framing_error !== 1'b0 || out_last !== 1'b1 || (is_held && {out_valid, out_data} !== {1'b1, held})) begin
        $display("FAIL the handshake is broken in cycle %0d", now);
        is_broken = 1'b1;
      end
      {is_held, held} <= {out_valid === 1'b1 && !out_ready, out_data};
      if (exhausted && frames >= sent) begin
        if (failures != 0 || frames == 0 || is_broken) $display("FAIL %0d of %0d frames", failures, frames);
        else $display("PASS %0d frames", frames);
        $finish;
      end else if (quiet > 2 * (LATENCY + INTERVAL) + 64 || now > 64 * (LATENCY + INTERVAL) * (frames + 1)) begin
        $display("FAIL frame %0d never comes out", frames);
        $finish;
      end
    end
  end

  task send;
    begin
      read_value;
      if (!exhausted) begin
        next_data = 0;
        for (i = 0; i < N; i = i + 1) begin
          read_value;
          next_data[i*CHANNEL_BITS+:CHANNEL_BITS] = value[CHANNEL_BITS-1:0];
        end
        read_value;
        expected_cycles[sent%KEPT] = value;
        read_value;
        count  = value;
        wanted = 0;
        for (i = 0; i < count; i = i + 1) begin
          read_value;
          wanted[i] = value[0];
        end
        expected_bits[sent%KEPT] = wanted;
        is_broken = is_broken || exhausted;
        sent = sent + 1;
        {in_valid, in_data} <= {1'b1, next_data};
      end
    end
  endtask

  task receive;
    begin
      wrong = out_data !== expected_bits[frames%KEPT];
`ifndef SPECSC_NETLIST
      wrong = wrong || cycles[frames%KEPT] != expected_cycles[frames%KEPT];
`endif
      $display("left %0d %0d", frames, now);
      $write("frame %0d cycles %0d word ", frames, cycles[frames%KEPT]);
      for (i = 0; i < OUTPUT_BITS; i = i + 1) $write("%b", out_data[i]);
      if (wrong) $display(" wrong");
      else $display(" right");
      if (wrong) failures = failures + 1;
      frames = frames + 1;
    end
  endtask
endmodule
