// Finds the leaves of one pass from a code's frozen bits, and keeps them as specsc_list_walker wants.
//
// Every leaf is a run of frozen bits and then one of information bits. So the mask is first cut into
// such runs. A search follows behind: it goes down the tree, a node a cycle, until a node is a leaf.
`default_nettype none

module specsc_nr_leaves #(
    parameter IS_LIST = @IS_LIST@,  // 0: the first pass of an adaptive frame
    parameter INDEX_BITS = @INDEX_BITS@,  // of a leaf's number
    parameter FORCED_BITS = @FORCED_BITS@,
    parameter [63:0] LEVELS_OF = @LEVELS_OF@,  // byte k: a leaf of kind k is below this level
    parameter [63:0] SPLITS_OF = @SPLITS_OF@  // byte k: it splits at most so often
) (
    input wire       clk,
    input wire       rst,
    input wire       starts,
    input wire       buffer,
    input wire [3:0] root_level,  // from the cycle of `starts` on

    // The positions in order, and then N and N + 1.
    input wire                   is_step,
    input wire [           10:0] position,
    input wire                   is_position,     // it is below N
    input wire                   is_information,
    input wire                   is_forced,       // a list decides it alone, and does not split
    input wire [FORCED_BITS-1:0] forced_by,

    output reg is_busy_q,

    input  wire                    read_buffer,
    input  wire [  INDEX_BITS-1:0] read_index,
    output wire [FORCED_BITS+20:0] leaf          // in the next cycle
);
  localparam [2:0] R0 = 3'd0, REP = 3'd1, R1 = 3'd2, SPC = 3'd3, REP_2 = 3'd4, PCR = 3'd5, SPC_2 = 3'd6, RPC = 3'd7;

  // ---- Runs of information bits. Position N is one by itself, so that the last frozen bits have one
  wire is_single = !is_position || (IS_LIST != 0 && is_forced);
  reg is_open_q, is_single_q;
  reg [10:0] start_q;
  reg [FORCED_BITS-1:0] forced_by_q;
  reg [7:0] written_q, read_q;
  wire continues = is_open_q && is_information && !is_single && !is_single_q;
  wire closes = is_step && is_open_q && !continues;
  always @(posedge clk) begin
    if (is_step && !continues)
      {is_open_q, is_single_q, start_q, forced_by_q} <= {is_information || !is_position, is_single, position, forced_by};
    if (closes) written_q <= written_q + 8'd1;
    if (starts) {is_open_q, written_q} <= 0;
  end

  wire run_is_single;
  wire [10:0] run_start, run_end;
  wire [FORCED_BITS-1:0] run_forced_by;
  specsc_memory #(@runs) runs (
      .clk(clk), .write(closes), .write_address({24'd0, written_q}),
      .write_data({is_single_q, forced_by_q, start_q, position}), .read_address({24'd0, read_q}),
      .read_data({run_is_single, run_forced_by, run_start, run_end}));

  // ---- The node in hand
  reg has_run_q;
  reg [3:0] level_q;
  reg [10:0] offset_q;
  wire [10:0] size = 11'd1 << level_q, last = offset_q | size - 11'd1;
  wire is_past_run = offset_q >= run_end, is_frozen = last < run_start, is_free = offset_q >= run_start;
  wire is_in_run = !is_frozen && last < run_end && !run_is_single;
  // Its frozen bits and its information bits, less one, count only while they are few.
  wire [10:0] frozen = run_start - offset_q, information = is_free ? size - 11'd1 : last - run_start;

  // By kind: whether a node of this size can be one. R0 can have one bit, and the last four need four.
  reg [7:0] allows;
  always @* begin : limit
    integer k;
    for (k = 0; k < 8; k = k + 1) allows[k] = {4'd0, level_q} < LEVELS_OF[8*k+:8];
    allows = allows & {{4{level_q >= 2}}, {3{level_q >= 1}}, 1'b1};
  end

  reg is_leaf;
  reg [2:0] kind;
  always @* begin
    {is_leaf, kind} = {1'b1, R0};
    if (is_frozen) is_leaf = allows[R0];
    else if (!is_in_run) is_leaf = 1'b0;
    else if (is_free && allows[R1]) kind = R1;
    else if (information == 0 && allows[REP]) kind = REP;
    else if (frozen == 1 && allows[SPC]) kind = SPC;
    else if (information == 1 && allows[REP_2]) kind = REP_2;
    else if (frozen == 2 && allows[SPC_2]) kind = SPC_2;
    else if (frozen == 3 && allows[RPC]) kind = RPC;
    else if (information == 2 && allows[PCR]) kind = PCR;
    else {is_leaf, kind} = {1'b0, REP};
  end

  wire searches = is_busy_q && has_run_q && !is_past_run;
  wire finds = searches && (is_leaf || level_q == 0);
  wire is_fed = !(is_leaf && is_frozen && (IS_LIST == 0 || read_q == 0));
  wire [2:0] most_splits = SPLITS_OF[8*kind+:3];
  wire [2:0] splits = information < {8'd0, most_splits} ? information[2:0] + 3'd1 : most_splits;

  reg [3:0] finished_level;
  always @* begin : count_trailing_ones
    integer l;
    finished_level = 4'd10;
    for (l = 9; l >= 0; l = l - 1) if (!last[l]) finished_level = l[3:0];
  end

  // ---- The table. A right child that is not fed only changes the word before
  reg [FORCED_BITS+20:0] word_q;
  reg [INDEX_BITS-1:0] index_q;
  reg writes_q;
  always @(posedge clk) begin
    has_run_q <= read_q != written_q && !(has_run_q && is_past_run);
    if (is_busy_q && has_run_q && is_past_run) read_q <= read_q + 8'd1;
    if (searches) level_q <= finds ? finished_level : level_q - 4'd1;
    if (finds) {is_busy_q, offset_q} <= {finished_level != root_level, last + 11'd1};
    writes_q <= finds;
    if (finds && !is_fed && (offset_q & size) != 0) word_q[FORCED_BITS+11+:10] <= word_q[FORCED_BITS+11+:10] | size[9:0];
    else if (finds) begin
      index_q <= index_q + 1'b1;
      word_q <= {10'd0, run_forced_by & {FORCED_BITS{run_is_single && is_free}}, splits, is_fed, kind, level_q};
    end
    if (starts) {is_busy_q, has_run_q, read_q, offset_q, level_q, index_q} <= {2'b10, 19'd0, root_level, {INDEX_BITS{1'b1}}};
    if (rst) is_busy_q <= 1'b0;
  end

  specsc_memory #(@table) leaves (
      .clk(clk), .write(writes_q), .write_address({{31 - INDEX_BITS{1'b0}}, buffer, index_q}), .write_data(word_q),
      .read_address({{31 - INDEX_BITS{1'b0}}, read_buffer, read_index}), .read_data(leaf));

  specsc_assert #(.MESSAGE("a code has more runs than fit")) has_room (
      .clk(clk), .rst(rst), .holds(!(closes && &written_q)));
endmodule

`default_nettype wire
