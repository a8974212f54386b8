// A balanced, pipelined tree that reduces 2^DEPTH rows of GROUPS values to one row.
//
// It gives each group's signed sum or, with LEAST, {least value, the first row that has it}.
module specsc_tree #(
    parameter LEAST  = 0,
    parameter WIDTH  = 4,
    parameter GROUPS = 1,
    parameter DEPTH  = 2,
    parameter STAGES = 0
) (
    input  wire                             clk,
    input  wire [(GROUPS<<DEPTH)*WIDTH-1:0] values,
    output wire [ GROUPS*(WIDTH+DEPTH)-1:0] results
);
  // The registers are spread evenly, counting the memory read before the tree as so many layers.
  localparam READ = 3;

  genvar d;
  generate
    for (d = 0; d <= DEPTH; d = d + 1) begin : layer
      localparam COUNT = GROUPS << (DEPTH - d);
      localparam BITS = WIDTH + d;
      localparam BEFORE = d == 0 ? 0 : (READ + d - 1) * STAGES / (READ + DEPTH);
      localparam CYCLES = (READ + d) * STAGES / (READ + DEPTH) - BEFORE;
      wire [COUNT*BITS-1:0] computed, out;

      if (d == 0) begin : inputs
        assign computed = values;
      end else begin : pairs
        localparam [BITS-1:0] SECOND_ROW = 1 << (d - 1);
        wire [2*COUNT*(BITS-1)-1:0] in = layer[d-1].out;
        reg [COUNT*BITS-1:0] merged;
        reg [BITS-2:0] first, second, least;
        reg second_wins;
        integer i;
        always @*
          for (i = 0; i < COUNT; i = i + 1) begin
            first = in[(2*i-i%GROUPS)*(BITS-1)+:BITS-1];
            second = in[(2*i-i%GROUPS+GROUPS)*(BITS-1)+:BITS-1];
            second_wins = second[d-1+:WIDTH] < first[d-1+:WIDTH];
            least = second_wins ? second : first;
            if (LEAST)
              merged[i*BITS+:BITS] = {least[d-1+:WIDTH], {d{1'b0}}}
                  | (second_wins ? SECOND_ROW : 0) | ({1'b0, least} & (SECOND_ROW - 1'b1));
            else merged[i*BITS+:BITS] = {first[BITS-2], first} + {second[BITS-2], second};
          end
        assign computed = merged;
      end

      specsc_delay #(.WIDTH(COUNT * BITS), .CYCLES(CYCLES)) cut (
          .clk(clk), .clear(1'b0), .in(computed), .out(out));
    end
  endgenerate

  assign results = layer[DEPTH].out;
endmodule
