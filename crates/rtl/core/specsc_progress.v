// Follows each beat through the datapath, and tells its frame when it has come far enough.
//
// A beat reads its operands, and then takes one of up to five paths, each with its own number of
// stages. An operation that the model makes slower than its path is held for the difference.
//
//   cycle     0 1 2 3     an operation's last beat, with READ_CYCLES = 2 and a path of one stage
//   issue     - _ _ _
//   finishes  _ _ - _     a cycle early, so that the partial sums can prepare
//   dones     _ _ _ -
//   wakes     _ _ _ -     or READ_CYCLES earlier, if the next operation takes the bypass
`default_nettype none

module specsc_progress #(
    parameter FRAMES = 1,
    parameter FRAME_BITS = 1,
    parameter READ_CYCLES = 0,
    parameter DEPTH = 0,               // the last stage of any path, with the read
    parameter [4:0] PATHS = 1,         // bit p: path p is built
    parameter [39:0] PATH_STAGES = 0,  // byte p: its stages after the read
    parameter LONGEST_HOLD = 0,
    parameter HOLD_BITS = 1,
    parameter HAS_BYPASS = 0,
    parameter PLAN_BITS = 1
) (
    input wire clk,
    input wire rst,

    // The beat that is issued.
    input wire                  issue,
    input wire [FRAME_BITS-1:0] frame,
    input wire [           2:0] path,
    input wire [ HOLD_BITS-1:0] hold,         // the cycles that the model adds to its path
    input wire                  is_last,      // of its operation
    input wire                  is_awaited,   // the frame's next operation waits for this beat
    input wire                  is_bypassed,  // and starts its read before this one ends
    input wire                  makes_word,   // its operation finishes a node's word
    input wire [ PLAN_BITS-1:0] plan,         // how that word is built; it is only carried along

    input  wire [FRAMES-1:0] flushes,  // forget this frame's beats
    output wire [   DEPTH:0] valid,    // bit s: stage s holds a beat

    // For each frame.
    output reg  [          FRAMES-1:0] finishes,  // a word is finished: now without RAM, else next cycle
    output reg  [FRAMES*PLAN_BITS-1:0] plans,     // the plan of that word
    output wire [          FRAMES-1:0] wakes,     // its next operation may start in the next cycle
    output wire [          FRAMES-1:0] dones      // an operation's last cycle
);
  localparam AHEAD = READ_CYCLES > 0 ? 1 : 0;

  // ---- What travels with a beat
  wire [(DEPTH+1)*FRAME_BITS-1:0] frames;
  wire [(DEPTH+1)*3-1:0] paths;
  wire [(DEPTH+1)*HOLD_BITS-1:0] holds;
  wire [DEPTH:0] lasts, awaiteds, bypasseds;
  wire [DEPTH-AHEAD:0] finishings;
  wire [(DEPTH-AHEAD+1)*PLAN_BITS-1:0] carried;
  specsc_taps #(.WIDTH(FRAME_BITS), .DEPTH(DEPTH)) frame_line (.clk(clk), .in(frame), .taps(frames));
  specsc_taps #(.WIDTH(3), .DEPTH(DEPTH)) path_line (.clk(clk), .in(path), .taps(paths));
  specsc_taps #(.WIDTH(HOLD_BITS), .DEPTH(DEPTH)) hold_line (.clk(clk), .in(hold), .taps(holds));
  specsc_taps #(.WIDTH(1), .DEPTH(DEPTH)) last_line (.clk(clk), .in(is_last), .taps(lasts));
  specsc_taps #(.WIDTH(1), .DEPTH(DEPTH)) awaited_line (.clk(clk), .in(is_awaited), .taps(awaiteds));
  specsc_taps #(.WIDTH(1), .DEPTH(DEPTH)) bypass_line (.clk(clk), .in(is_bypassed), .taps(bypasseds));
  specsc_taps #(.WIDTH(1), .DEPTH(DEPTH - AHEAD)) finish_line (
      .clk(clk), .in(makes_word && is_last), .taps(finishings));
  specsc_taps #(.WIDTH(PLAN_BITS), .DEPTH(DEPTH - AHEAD)) plan_line (.clk(clk), .in(plan), .taps(carried));

  // Bit (f * 5 + p) * (DEPTH + 1) + s: stage s holds a beat of frame f on path p.
  reg [FRAMES*5*(DEPTH+1)-1:0] holds_beat;
  always @* begin : sort
    integer f, p, s;
    for (f = 0; f < FRAMES; f = f + 1)
      for (p = 0; p < 5; p = p + 1)
        for (s = 0; s <= DEPTH; s = s + 1)
          holds_beat[(f*5+p)*(DEPTH+1)+s] = PATHS[p] && valid[s] && paths[3*s+:3] == p[2:0]
              && (FRAMES == 1 || frames[s*FRAME_BITS+:FRAME_BITS] == f[FRAME_BITS-1:0]);
  end

  assign valid[0] = issue;
  genvar stage, slot;
  generate
    for (stage = 1; stage <= DEPTH; stage = stage + 1) begin : beats
      wire [FRAME_BITS-1:0] owner = FRAMES > 1 ? frames[(stage-1)*FRAME_BITS+:FRAME_BITS] : {FRAME_BITS{1'b0}};
      reg valid_q;
      always @(posedge clk) valid_q <= !rst && valid[stage-1] && !flushes[owner];
      assign valid[stage] = valid_q;
    end
  endgenerate

  // ---- The end of each path
  function integer stages(input integer p);
    stages = {24'd0, PATH_STAGES[8*p+:8]};
  endfunction

  always @* begin : finishing
    integer f, p;
    {finishes, plans} = 0;
    for (f = 0; f < FRAMES; f = f + 1)
      for (p = 0; p < 5; p = p + 1)
        if (PATHS[p])
          if (holds_beat[(f*5+p)*(DEPTH+1)+READ_CYCLES+stages(p)-AHEAD] && finishings[READ_CYCLES+stages(p)-AHEAD]) begin
            finishes[f] = 1'b1;
            plans[f*PLAN_BITS+:PLAN_BITS] =
                plans[f*PLAN_BITS+:PLAN_BITS] | carried[(READ_CYCLES+stages(p)-AHEAD)*PLAN_BITS+:PLAN_BITS];
          end
  end

  // An event that is due after a hold of so many cycles.
  function [LONGEST_HOLD:0] due(input happens, input [HOLD_BITS-1:0] cycles);
    begin
      due = 0;
      due[0] = happens;
      if (LONGEST_HOLD > 0) due = due << cycles;
    end
  endfunction

  generate
    for (slot = 0; slot < FRAMES; slot = slot + 1) begin : events
      // Bit c: the event is due in c cycles.
      reg  [LONGEST_HOLD:0] wakes_d, dones_d;
      wire [LONGEST_HOLD:0] wakes_q, dones_q;
      always @* begin : gather
        integer p, last, early;
        {wakes_d, dones_d} = {wakes_q, dones_q};
        for (p = 0; p < 5; p = p + 1) begin
          early = stages(p);
          last = READ_CYCLES + early;
          if (PATHS[p]) begin
            if (holds_beat[(slot*5+p)*(DEPTH+1)+last]) begin
              dones_d = dones_d | due(lasts[last], holds[last*HOLD_BITS+:HOLD_BITS]);
              wakes_d = wakes_d | due(awaiteds[last] && !bypasseds[last], holds[last*HOLD_BITS+:HOLD_BITS]);
            end
            if (HAS_BYPASS && holds_beat[(slot*5+p)*(DEPTH+1)+early])
              wakes_d = wakes_d | due(awaiteds[early] && bypasseds[early], holds[early*HOLD_BITS+:HOLD_BITS]);
          end
        end
      end
      assign {wakes[slot], dones[slot]} = {wakes_d[0], dones_d[0]};

      if (LONGEST_HOLD > 0) begin : held
        reg [2*LONGEST_HOLD-1:0] pending_q;
        always @(posedge clk)
          pending_q <= rst || flushes[slot] ? 0 : {wakes_d[LONGEST_HOLD:1], dones_d[LONGEST_HOLD:1]};
        assign {wakes_q, dones_q} = {1'b0, pending_q[LONGEST_HOLD+:LONGEST_HOLD], 1'b0, pending_q[0+:LONGEST_HOLD]};
      end else begin : never_held
        wire unused_without_hold = rst && flushes[slot];
        assign {wakes_q, dones_q} = 0;
      end
    end
  endgenerate
endmodule

`default_nettype wire
