// Reads LANES values at `index` of the 2^span values that start at position PLACE * 2^span.
// Lanes beyond those values read 0.
module specsc_read_port #(
    parameter SIZE    = 16,
    parameter BITS    = 1,
    parameter LANES   = 2,
    parameter PLACE   = 1,
    parameter LOWEST  = 0,  // span
    parameter HIGHEST = 3
) (
    input  wire [ SIZE*BITS-1:0] memory,
    input  wire [           3:0] span,
    input  wire [          15:0] index,
    output wire [LANES*BITS-1:0] values
);
  wire unused = &memory;

  genvar k;
  generate
    for (k = LOWEST; k <= HIGHEST; k = k + 1) begin : at
      localparam WORD = LANES < (1 << k) ? LANES : 1 << k;
      wire [ WORD*BITS-1:0] word;
      reg  [LANES*BITS-1:0] own;
      wire [LANES*BITS-1:0] so_far;

      specsc_select #(.WIDTH(WORD * BITS), .BITS(k - $clog2(WORD))) row (
          .words(memory[(PLACE*BITS<<k)+:(BITS<<k)]), .address(index >> $clog2(LANES)), .word(word));

      always @* begin
        own = 0;
        if (span == k[3:0]) own[0+:WORD*BITS] = word;
      end

      if (k == LOWEST) begin : alone
        assign so_far = own;
      end else begin : gathered
        assign so_far = own | at[k-1].so_far;
      end
    end
  endgenerate

  assign values = at[HIGHEST].so_far;
endmodule
