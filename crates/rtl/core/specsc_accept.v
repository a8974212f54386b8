// Chooses the outermost of the words that are accepted in one cycle. The frame jumps past its node.
`default_nettype none

module specsc_accept #(
    parameter TOP = 3,                // the highest level of the vectors
    parameter [15:0] UNFLUSHED = 0,   // bit l: an exit of level l needs no flush
    parameter FLUSHES_CANDIDATE = 0,  // 1: a candidate's word needs one wherever an exit's does
    parameter ADDRESS_BITS = 1,       // of the program
    parameter WORD_BITS = 1,          // of what is only handed on: how the word climbs,
    parameter FLIP_BITS = 1           // and an exit's flips
) (
    input wire rst,

    // For each level.
    input wire [                   TOP:0] exits,     // an exit accepts the node
    input wire [                   TOP:0] verified,  // or a candidate for it passes its test
    input wire [(TOP+1)*ADDRESS_BITS-1:0] resumes,   // the instruction after its last
    input wire [   (TOP+1)*WORD_BITS-1:0] words,
    input wire [   (TOP+1)*FLIP_BITS-1:0] flips,

    output reg  [           TOP:0] cancels,         // bit l: a word of level l or above is accepted
    output wire                    accepts,
    output reg  [   WORD_BITS-1:0] accepted_word,
    output reg  [   FLIP_BITS-1:0] accepted_flips,
    output reg                     jump_now,        // see specsc_sequencer
    output reg  [ADDRESS_BITS-1:0] now_target,
    output wire                    jump_later,
    output reg  [ADDRESS_BITS-1:0] later_target
);
  wire [TOP:0] taken = exits | verified;
  assign accepts = taken != 0;
  assign jump_later = accepts && !jump_now;

  always @* begin : outermost
    integer l;
    reg wins, is_unflushed;
    {accepted_word, accepted_flips, jump_now, now_target, later_target} = 0;
    for (l = 0; l <= TOP; l = l + 1) begin
      wins = taken >> l == 1;
      is_unflushed = UNFLUSHED[l] || (verified[l] && !FLUSHES_CANDIDATE);
      cancels[l] = rst || taken >> l != 0;
      jump_now = jump_now || (wins && is_unflushed);
      accepted_word = accepted_word | {WORD_BITS{wins}} & words[l*WORD_BITS+:WORD_BITS];
      accepted_flips = accepted_flips | {FLIP_BITS{wins && exits[l]}} & flips[l*FLIP_BITS+:FLIP_BITS];
      now_target = now_target | {ADDRESS_BITS{wins && is_unflushed}} & resumes[l*ADDRESS_BITS+:ADDRESS_BITS];
      later_target = later_target | {ADDRESS_BITS{wins && !is_unflushed}} & resumes[l*ADDRESS_BITS+:ADDRESS_BITS];
    end
  end
endmodule

`default_nettype wire
