// Drops the frozen bits of each slice of a frame, and packs the rest into beats.
`default_nettype none

module specsc_packer #(
    parameter SLICE = 8,  // positions in a cycle; at most BEAT
    parameter BEAT  = 8   // bits in a beat
) (
    input wire clk,
    input wire rst,
    input wire moves,  // low: every register keeps its value

    input wire [SLICE-1:0] slice,
    input wire [SLICE-1:0] keeps,  // its information positions
    input wire             ends,   // a frame's last; the next two slices keep nothing

    output reg            valid_q,
    output reg [BEAT-1:0] bits_q,
    output reg            last_q
);
  localparam LAYERS = $clog2(SLICE);
  localparam COUNT_BITS = $clog2(BEAT) + 2;

  // ---- Each layer joins neighbouring runs of kept bits, and takes a cycle
  genvar l;
  generate
    for (l = 0; l <= LAYERS; l = l + 1) begin : runs
      localparam RUN = 1 << l;
      reg [SLICE-1:0] bits;
      reg [SLICE/RUN*(l+1)-1:0] counts;
      if (l == 0) begin : single
        always @* {bits, counts} = {slice & keeps, keeps};
      end else begin : joined
        always @(posedge clk) begin : append
          integer i;
          for (i = 0; i < SLICE / RUN; i = i + 1)
            if (rst) {bits[i*RUN+:RUN], counts[i*(l+1)+:l+1]} <= 0;
            else if (moves) begin
              bits[i*RUN+:RUN] <= {{RUN / 2{1'b0}}, runs[l-1].bits[i*RUN+:RUN/2]}
                  | {{RUN / 2{1'b0}}, runs[l-1].bits[i*RUN+RUN/2+:RUN/2]} << runs[l-1].counts[2*i*l+:l];
              counts[i*(l+1)+:l+1] <= {1'b0, runs[l-1].counts[2*i*l+:l]} + {1'b0, runs[l-1].counts[(2*i+1)*l+:l]};
            end
        end
      end
    end
  endgenerate

  // ---- A full beat waits for one more bit, or for the frame's end: only then is it known to be last
  reg [LAYERS+1:0] ends_q;
  reg [2*BEAT-1:0] held_q;
  reg [COUNT_BITS-1:0] count_q;
  wire spills = count_q > BEAT[COUNT_BITS-1:0], finishes = ends_q[LAYERS+1];
  wire [COUNT_BITS-2:0] kept = count_q[COUNT_BITS-2:0] - (spills ? BEAT[COUNT_BITS-2:0] : {COUNT_BITS - 1{1'b0}});
  wire [2*BEAT-1:0] new_bits = {{2 * BEAT - SLICE{1'b0}}, runs[LAYERS].bits};
  wire [COUNT_BITS-1:0] new_count = {{COUNT_BITS - LAYERS - 1{1'b0}}, runs[LAYERS].counts};

  always @(posedge clk) begin
    if (moves) begin
      ends_q <= {ends_q[LAYERS:0], ends};
      {valid_q, last_q, bits_q} <= {spills || finishes, finishes, held_q[BEAT-1:0]};
      held_q <= finishes ? 0 : (spills ? held_q >> BEAT : held_q) | new_bits << kept;
      count_q <= finishes ? 0 : {1'b0, kept} + new_count;
    end
    if (rst) {ends_q, held_q, count_q, valid_q} <= 0;
  end

  specsc_assert #(.MESSAGE("a frame ends with more than a beat left")) drained (
      .clk(clk), .rst(rst), .holds(!(finishes && spills)));
endmodule

`default_nettype wire
