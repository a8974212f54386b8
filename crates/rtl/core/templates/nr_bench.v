// A self-checking bench for the 5G decoder, with random gaps on both ports (none with +steady).
//
// The vectors (+vectors=FILE, or bench/vectors.txt) have a line for each frame: its header in
// hexadecimal, and then in decimal the number of its LLRs, those, the cycles in which it is decoded,
// its status, the number of its payload bits, and those. The last line printed is PASS or FAIL.
//
// Define SPECSC_WAVES to write waves.vcd, and SPECSC_NETLIST to leave out the probes of the design.
`include "specsc_config.vh"
module specsc_bench
`ifdef VERILATOR
    (input wire clk)
`endif
;
  localparam OUT = `SPECSC_OUTPUT_BITS;
  localparam LONGEST = 2048;  // more bits than a payload has
  localparam QUEUE = 8;  // more frames than can be inside
  localparam PATIENCE = 100000;

`ifndef VERILATOR
  reg clk = 1'b0;
  always #1 clk <= !clk;
`endif

  reg rst = 1'b1, in_valid = 1'b0, in_last = 1'b0, in_first = 1'b0, out_ready = 1'b0;
  reg [7:0] in_data;
  reg [52:0] header, next_header;
  wire in_ready, out_valid, out_last;
  wire [OUT-1:0] out_data;
  wire [9:0] status;
  specsc_decoder dut (
      .clk(clk), .rst(rst), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tdata(in_data),
      .s_axis_tlast(in_last), .s_axis_tuser(header), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready),
      .m_axis_tdata(out_data), .m_axis_tlast(out_last), .m_axis_tuser(status));

  reg [8*256-1:0] name;
  reg is_steady;
  integer vectors;
  initial begin
    if (!$value$plusargs("vectors=%s", name)) name = "bench/vectors.txt";
    vectors = $fopen($sformatf("%0s", name), "r");
    if (vectors == 0) $fatal(1, "cannot open %0s", name);
    is_steady = $test$plusargs("steady") != 0;
`ifdef SPECSC_WAVES
    $dumpfile("waves.vcd");
    $dumpvars(0, specsc_bench);
`endif
  end

  // By frame, modulo QUEUE.
  reg [LONGEST-1:0] payloads[0:QUEUE-1];
  integer lengths[0:QUEUE-1], statuses[0:QUEUE-1], expected_cycles[0:QUEUE-1], cycles[0:QUEUE-1], entries[0:QUEUE-1];

  reg [31:0] noise = 32'hace1_2468;
  reg [LONGEST-1:0] got = 0, wanted;
  reg [OUT+10:0] held;
  reg exhausted = 1'b0, is_held = 1'b0, is_broken = 1'b0, output_rests = 1'b0, wrong;
  integer now = 0, quiet = 0, llrs_left = 0, listed = 0, entered = 0, frames = 0, failures = 0, received = 0;
  integer value, found, i;

  task read_number;
    begin
      found = $fscanf(vectors, "%d", value);
      if (found != 1) {exhausted, is_broken} = 2'b11;
    end
  endtask

  wire takes = in_valid && in_ready === 1'b1, gives = out_valid === 1'b1 && out_ready;
  always @(posedge clk) begin
    noise <= noise * 32'd1664525 + 32'd1013904223 ^ noise >> 15;
    if (noise[30:7] % (output_rests ? 500 : 1500) == 1) output_rests <= !output_rests;
    out_ready <= is_steady || (noise[5:4] != 0 && !output_rests);
    {rst, now} <= {1'b0, now + 32'd1};
    quiet <= takes || gives ? 0 : quiet + 1;
    if (!rst) begin
      if (takes) in_valid <= 1'b0;
      if (takes && in_first) begin
        entries[entered%QUEUE] = now;
        entered = entered + 1;
      end
      if ((!in_valid || takes) && (is_steady || noise[2:0] != 0) && !exhausted) offer;
      if (is_held && {out_valid, status, out_last, out_data} !== {1'b1, held}) begin
        $display("FAIL a beat changes in cycle %0d, before it is taken", now);
        is_broken = 1'b1;
      end
      {is_held, held} <= {out_valid === 1'b1 && !out_ready, status, out_last, out_data};
      if (gives) accept;
      if (exhausted && frames == listed) begin
        if (failures != 0 || frames == 0 || is_broken) $display("FAIL %0d of %0d frames", failures, frames);
        else $display("PASS %0d frames", frames);
        $finish;
      end else if (quiet > PATIENCE) begin
        $display("FAIL frame %0d never comes out", frames);
        $finish;
      end
    end
  end

  // Only a frame's first beat has its header.
  task offer;
    begin
      in_first <= llrs_left == 0;
      next_header = {noise[20:0], noise};
      if (llrs_left == 0) begin
        found = $fscanf(vectors, "%h", next_header);
        exhausted = found != 1;
        if (!exhausted) read_number;
        llrs_left = exhausted ? 0 : value;
      end
      if (llrs_left > 0) begin
        read_number;
        llrs_left = llrs_left - 1;
        {in_valid, in_last, in_data, header} <= {1'b1, llrs_left == 0, value[7:0], next_header};
        if (llrs_left == 0) list_frame;
      end
    end
  endtask

  task list_frame;
    begin
      read_number;
      expected_cycles[listed%QUEUE] = value;
      read_number;
      statuses[listed%QUEUE] = value;
      read_number;
      {lengths[listed%QUEUE], wanted} = {value, {LONGEST{1'b0}}};
      for (i = 0; i < lengths[listed%QUEUE]; i = i + 1) begin
        read_number;
        wanted[i] = value[0];
      end
      payloads[listed%QUEUE] = wanted;
      listed = listed + 1;
    end
  endtask

  task accept;
    begin
      if (received < LONGEST) got[received+:OUT] = out_data;
      received = received + OUT;
      if (out_last !== 1'b0) begin
        wrong = got !== payloads[frames%QUEUE] || {22'd0, status} !== statuses[frames%QUEUE]
            || received != (lengths[frames%QUEUE] + OUT - 1) / OUT * OUT;
`ifndef SPECSC_NETLIST
        wrong = wrong || cycles[frames%QUEUE] != expected_cycles[frames%QUEUE];
`endif
        $write("frame %0d cycles %0d in %0d out %0d status %0d word ", frames, cycles[frames%QUEUE],
               entries[frames%QUEUE], now, status);
        for (i = 0; i < received && i < LONGEST; i = i + 1) $write("%b", got[i]);
        $display(" %0s", wrong ? "wrong" : "right");
        {failures, frames, received, got} = {failures + {31'd0, wrong}, frames + 32'd1, 32'd0, {LONGEST{1'b0}}};
      end
    end
  endtask

`ifndef SPECSC_NETLIST
  // A frame's cycles are those of its segments, each from its start to the end of its last pass.
  reg [1:0] ends_frame;
  integer decoded = 0, origin = 0, of_segment = 0, of_frame = 0;
  always @(negedge clk)
    if (!rst) begin
      if (dut.enters) ends_frame[dut.laid] = dut.is_last_segment;
      if (dut.starts) origin = now;
      else if (dut.engine.is_list ? dut.engine.takes && dut.engine.is_over : dut.engine.chooses) of_segment = now - origin;
      if (dut.engine.stores && dut.engine.beat == 0) begin
        of_frame = of_frame + of_segment;
        cycles[decoded%QUEUE] = of_frame;
        if (ends_frame[dut.decoded]) {decoded, of_frame} = {decoded + 32'd1, 32'd0};
      end
    end
`endif
endmodule
