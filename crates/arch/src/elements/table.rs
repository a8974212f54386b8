//! Every entry of a target.

use super::Missing::{self, Price, Setting, Times};

macro_rules! elements {
    ($($(#[doc = $doc:literal])* $element:ident = $key:literal $(or $missing:expr)?,)*) => {
        /// An entry of a target: something with an area, a delay or an energy, or a constant of
        /// a formula. Those marked "Core" are circuits of the pipelined core.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Element { $($(#[doc = $doc])* $element,)* }

        impl Element {
            pub const ALL: &[Self] = &[$(Self::$element),*];

            /// The entry of a target, or of a model's `cost`, that has its price.
            pub fn key(self) -> &'static str {
                match self { $(Self::$element => $key,)* }
            }

            /// What it is the price of.
            pub fn description(self) -> &'static str {
                match self { $(Self::$element => concat!($($doc),*).trim_ascii(),)* }
            }

            /// What it is in a target that lacks it. `None` if every target must have it.
            pub(crate) fn when_missing(self) -> Option<Missing> {
                use Element::*;
                match self { $(Self::$element => None$(.or(Some($missing)))?,)* }
            }
        }
    };
}

elements! {
    /// A PE on 6-bit LLRs, for each bit.
    PeBit = "pe_gates_per_bit",
    /// The adder tree of REP, REP-2 and PCR, for each input bit.
    SumTreeBit = "sum_tree_gates_per_bit",
    /// The comparator tree of SPC, SPC-2 and RPC, for each input bit.
    MinimumTreeBit = "minimum_tree_gates_per_bit",
    /// The accumulators and decisions behind a leaf's tree, for each bit.
    DecisionBit = "decision_gates_per_bit",
    /// The further decision of PCR or RPC, for each bit.
    WideDecisionBit = "wide_decision_gates_per_bit",
    /// The `sign` test, for each bit of the candidate.
    SignTestBit = "sign_test_gates_per_bit",
    /// The `margin` test, for each input bit.
    MarginBit = "margin_gates_per_bit",
    /// A codeword check or a CRC, for each XOR.
    CheckXor = "check_gates_per_xor",
    /// The search of the `parity` exit, for each bit of a lane's state.
    ParityBit = "parity_gates_per_bit",
    /// One bit in flip-flops, with its write enable.
    MemoryBit = "memory_gates_per_bit",
    /// The write enable of one word of flip-flops.
    WordLine = "word_line_gates",
    /// A read port of flip-flops, for each bit that it can read.
    ReadPortBit = "read_port_gates_per_bit",
    /// Bringing a unit's operands together from its ports, for each bit of a beat.
    OperandBit = "operand_gates_per_bit",
    /// One bit of a RAM macro with one port; on an FPGA, one bit of LUT RAM.
    SramBit = "sram_gates_per_bit",
    /// The circuits at the edge of a RAM macro, for each bit of a word.
    RamColumn = "sram_gates_per_column",
    /// The logic that builds a word of partial sums, for each bit.
    WordBit = "word_gates_per_bit",
    /// One bit of a pipeline register.
    RegisterBit = "register_gates_per_bit",
    /// A unit's sequencer.
    Controller = "controller_gates",
    /// One step of a unit's program.
    ProgramStep = "program_gates_per_step",
    /// The control of one level's test or exit.
    SideControl = "side_control_gates",
    /// One bit of the counters and flags of a test or an exit.
    CounterBit = "counter_gates_per_bit",
    /// Routing one bit from an input port or an accepted word.
    RoutingBit = "routing_gates_per_bit",
    /// Core: a PE, for each bit.
    CorePeBit = "core_pe_gates_per_bit",
    /// Core: one input of a multiplexer.
    SelectBit = "select_gates_per_bit",
    /// Core: an AND into an XOR, as in the partial sums.
    GateBit = "gates_per_and_xor",
    /// Core: masking and negating one bit at the input of a leaf's tree.
    FoldInputBit = "fold_input_gates_per_bit",
    /// Core: one bit of an adder in a leaf's tree.
    FoldSumBit = "fold_sum_gates_per_bit",
    /// Core: one bit of a comparison and choice in a leaf's tree.
    FoldMinimumBit = "fold_minimum_gates_per_bit",
    /// Core: one bit of an adder or comparator in the decision of REP, REP-2 or PCR.
    SumChoiceBit = "sum_choice_gates_per_bit",
    /// Core: the same for SPC, SPC-2 or RPC.
    MinimumChoiceBit = "minimum_choice_gates_per_bit",
    /// Core: building one bit of a finished word.
    ClimbBit = "climb_gates_per_bit",
    /// Core: one bit of a child's signs, worked out for an early check.
    PredictionBit = "prediction_gates_per_bit",
    /// Core: one XOR of a codeword check.
    TransformXor = "transform_gates_per_xor",
    /// Core: one instruction of a program in logic.
    Instruction = "instruction_gates",
    /// Core: where the program goes on after one checked node.
    NodeEntry = "node_entry_gates",
    /// Core: one bit of a table of frozen bits.
    FrozenBit = "frozen_bit_gates",
    /// Core: a sequencer with its instruction register, for each tree level.
    Sequencer = "sequencer_gates",
    /// Core: the control of one level's exit or test.
    ExitControl = "exit_control_gates",
    /// Core: starting and stopping one speculative unit.
    JobControl = "job_control_gates",
    /// Core: the counters of both streams, for each tree level.
    StreamControl = "stream_control_gates",
    /// Core: one bit of one layer of the output's shifters.
    PackerBit = "packer_gates_per_bit",
    /// Clock-to-output plus setup time of a register.
    RegisterNs = "register_ns",
    /// A RAM's clock-to-output time, beyond a register's.
    RamReadNs = "ram_read_ns",
    /// Each doubling of the values that a read port chooses from.
    ReadLevelNs = "read_level_ns",
    /// Bringing a unit's operands together from its ports.
    OperandNs = "operand_ns",
    /// A PE, on 6-bit LLRs.
    PeNs = "pe_ns",
    /// Negating or masking the inputs of an adder tree, on 6-bit LLRs.
    NegateNs = "negate_ns",
    /// Each level of an adder tree, on 6-bit LLRs.
    SumLevelNs = "sum_level_ns",
    /// The accumulators and the decision of REP and REP-2, on 6-bit sums.
    SumDecisionNs = "sum_decision_ns",
    /// What PCR adds to that decision.
    PcrNs = "pcr_ns",
    /// Each level of a comparator tree, on 6-bit LLRs.
    TreeLevelNs = "tree_level_ns",
    /// The accumulators and the decision of SPC and SPC-2, on 6-bit keys.
    DecisionNs = "decision_ns",
    /// What RPC adds to that decision.
    RpcNs = "rpc_ns",
    /// The accumulators, multiplier and comparisons behind the trees of `margin`, on 6-bit LLRs.
    MarginDecisionNs = "margin_decision_ns",
    /// Each comparison in the search of the `parity` exit, on 6-bit LLRs.
    SearchLevelNs = "search_level_ns",
    /// Each level of an XOR or AND tree.
    XorLevelNs = "xor_level_ns",
    /// Choosing the word of a finished node, and storing it.
    WordNs = "word_ns",
    /// Each level through which a finished word climbs.
    ClimbLevelNs = "climb_level_ns",
    /// Seeing that a step ends.
    ControlNs = "control_ns",
    /// Each bit of the address of a program in logic.
    ProgramLevelNs = "program_level_ns",
    /// Gating a verdict or a candidate into its register.
    VerdictNs = "verdict_ns",
    /// Acting on a verdict: choosing the outermost word, and ending the step.
    TakeNs = "take_ns",
    /// Choosing a unit for a job.
    DispatchNs = "dispatch_ns",
    /// With `late: abandon`: from the end of a unit's step to the end of the main unit's.
    AbandonNs = "abandon_ns",
    /// Core: the buffers that every stage needs.
    StageNs = "stage_ns",
    /// Core: each doubling of the PEs, in every stage.
    FanOutNs = "fan_out_ns",
    /// Core: from a ready instruction to its first beat.
    IssueNs = "issue_ns",
    /// Core: choosing among frames in flight.
    ArbiterNs = "arbiter_ns",
    /// Core: choosing the operands, or bypassing a result to them.
    SelectNs = "select_ns",
    /// Core: each doubling of the words of a memory in flip-flops.
    CoreReadLevelNs = "core_read_level_ns",
    /// Core: a PE's adders, on 6-bit LLRs.
    PeAddNs = "pe_add_ns",
    /// Core: a PE's choice of its result.
    PeChoiceNs = "pe_choice_ns",
    /// Core: masking the inputs of a leaf's tree.
    GatherNs = "gather_ns",
    /// Core: one layer of adders in a leaf's tree, on 6-bit LLRs.
    FoldSumNs = "fold_sum_ns",
    /// Core: one layer of comparisons in a leaf's tree, on 6-bit LLRs.
    FoldMinimumNs = "fold_minimum_ns",
    /// Core: the decision of REP, on 6-bit sums.
    RepChoiceNs = "rep_choice_ns",
    /// Core: the decision of PCR, on 6-bit sums.
    PcrChoiceNs = "pcr_choice_ns",
    /// Core: the decision of SPC or SPC-2, on 6-bit keys.
    SpcChoiceNs = "spc_choice_ns",
    /// Core: the decision of RPC, on 6-bit LLRs.
    RpcChoiceNs = "rpc_choice_ns",
    /// Core: a leaf's flips, into the word.
    FlipNs = "flip_ns",
    /// Core: decoding how a word climbs.
    PlanNs = "plan_ns",
    /// Core: each level through which a word climbs.
    CoreClimbLevelNs = "core_climb_level_ns",
    /// Core: starting a check.
    ArmNs = "arm_ns",
    /// Core: a child's signs, for an early check.
    PredictNs = "predict_ns",
    /// Core: each level of a check's XOR and OR trees.
    CheckLevelNs = "check_level_ns",
    /// Core: choosing the outermost accepted word.
    AcceptNs = "accept_ns",
    /// Core: each bit of the address of a program in logic.
    FetchLevelNs = "fetch_level_ns",
    /// Core: choosing a unit and finding its job's first instruction.
    LaunchNs = "launch_ns",
    /// Core: with `late: abandon`, seeing that a candidate is late.
    GiveUpNs = "give_up_ns",
    /// Core: appending bits to an output beat, for each doubling of its width.
    PackerNs = "packer_ns",
    /// One gate equivalent, in a cycle in which it is used.
    ActiveFj = "active_fj_per_gate",
    /// One gate equivalent outside RAM, in any cycle.
    IdleFj = "idle_fj_per_gate",
    /// Clocking one flip-flop once.
    ClockFj = "clock_fj_per_bit",
    /// Leakage of one gate equivalent.
    LeakageNw = "leakage_nw_per_gate",

    // The entries below came after the first targets, so each says what it is in one that lacks it.

    /// The area of one gate in µm², or 0 if it is not known.
    GateUm2 = "gate_um2" or Setting(0.0),

    /// The decoder of a RAM macro, for each word.
    RamRow = "sram_gates_per_row" or Price(0.0),
    /// What every RAM macro has, whatever its size.
    RamMacro = "sram_gates_per_macro" or Price(0.0),
    /// What a second port adds to a RAM macro, for each bit.
    SecondPortBit = "sram_second_port_gates_per_bit" or Price(0.0),
    /// The same, for each bit of a word.
    SecondPortColumn = "sram_second_port_gates_per_column" or Price(0.0),
    /// The same, for each word.
    SecondPortRow = "sram_second_port_gates_per_row" or Price(0.0),
    /// The same, for each macro.
    SecondPortMacro = "sram_second_port_gates_per_macro" or Price(0.0),
    /// The words of the shallowest RAM macro. A shallower memory pays for that many.
    FewestWords = "sram_fewest_words" or Setting(0.0),
    /// The words of the deepest RAM macro, or 0 for no limit.
    MostWords = "sram_most_words" or Setting(0.0),
    /// The bits of the narrowest word of a RAM macro.
    NarrowestWord = "sram_narrowest_word" or Setting(0.0),
    /// The bits of the widest word of a macro with one port, or 0 for no limit.
    WidestWord = "sram_widest_word" or Setting(0.0),
    /// The same for a macro with two ports.
    WidestTwoPortWord = "sram_widest_two_port_word" or Setting(0.0),
    /// The most words of a macro whose read is no slower for its depth.
    QuickWords = "sram_quick_words" or Setting(0.0),
    /// What each doubling of the words beyond that adds to a macro's read.
    RamDepthNs = "ram_doubling_ns" or Price(0.0),
    /// What each bit of a word adds to a macro's read.
    RamColumnNs = "ram_column_ns" or Price(0.0),
    /// One access to a RAM macro, whatever its size.
    RamMacroFj = "sram_fj_per_macro" or Price(0.0),
    /// The same, for each bit of a word.
    RamColumnFj = "sram_fj_per_column" or Price(0.0),
    /// The same, for each word of the macro.
    RamRowFj = "sram_fj_per_row" or Price(0.0),
    /// The same, for each bit of the macro.
    RamBitFj = "sram_fj_per_bit" or Price(0.0),
    /// What the area of each of `macros` is multiplied by, as for a margin around it.
    ListedMacroGate = "macro_area_factor" or Setting(1.0),
    /// What its access time is multiplied by.
    ListedMacroNs = "macro_time_factor" or Setting(1.0),
    /// What its energy is multiplied by.
    ListedMacroFj = "macro_energy_factor" or Setting(1.0),
    /// Core: driving the word lines of a memory in flip-flops or LUTs, after its address register.
    ArraySelectNs = "array_select_ns" or Times(2.0, SelectNs),

    /// The delay of arithmetic grows with this power of its width.
    WidthExponent = "width_exponent" or Setting(0.5),
    /// The area of a table in logic grows with this power of its entries.
    TableExponent = "table_exponent" or Setting(0.75),
    /// For each bit of width beyond 6, a PE grows by this much more than one bit's price.
    PeWidthSlope = "pe_width_slope" or Setting(0.6),
    /// The least share of that price that a bit of a narrow PE has.
    NarrowestPeShare = "narrowest_pe_share" or Setting(0.4),
    /// The share of a PE that its sign needs.
    SignOnlyPeShare = "sign_only_pe_share" or Setting(0.35),
    /// The share of a PE that `look-ahead` adds, for a second adder.
    LookAheadPeShare = "look_ahead_pe_share" or Setting(1.0 / 3.0),
    /// The accumulators and the multiplier of `margin` are as large as so many more inputs.
    MarginDecisionInputs = "margin_decision_inputs" or Setting(3.0),
    /// The levels of a codeword check's transform that are not slowed by the gates that they drive.
    UnloadedLevels = "unloaded_transform_levels" or Setting(5.0),

    /// List: one input of a crossbar between the paths.
    CrossbarBit = "crossbar_gates_per_bit" or Times(2.0, SelectBit),
    /// List: one bit of a comparison of metrics or magnitudes.
    ComparatorBit = "comparator_gates_per_bit" or Times(0.75, FoldMinimumBit),
    /// List: one bit of a word against one bit of its column, in a path's CRC.
    CheckProductBit = "check_product_gates_per_bit" or Times(0.5, GateBit),
    /// List: one bit of a table of a CRC's columns.
    ColumnBit = "column_bit_gates" or Times(0.5, FrozenBit),

    /// Core: saturating one bit of a result at a narrower width.
    NarrowingBit = "narrowing_gates_per_bit" or Times(2.0, SelectBit),
    /// Core: that saturation.
    NarrowingNs = "narrowing_ns" or Times(1.0, SelectNs),
    /// Core: what the bypass adds to the choice of the operands.
    BypassNs = "bypass_ns" or Times(0.5, SelectNs),
    /// Core: steering a result into its register.
    WriteNs = "write_ns" or Times(0.3, SelectNs),
    /// Core: choosing a slice of the operands for a narrow tree.
    SliceNs = "slice_ns" or Times(0.6, SelectNs),
    /// Core: choosing what a leaf's accumulator takes.
    JoinNs = "join_ns" or Times(0.4, SelectNs),
    /// Core: masking and negating the inputs of an adder tree.
    SumGatherNs = "sum_gather_ns" or Times(1.4, GatherNs),
    /// Core: the decision of REP-2, on 6-bit sums.
    Rep2ChoiceNs = "rep_2_choice_ns" or Times(0.6, RepChoiceNs),
    /// Core: each level over which a leaf's flips spread.
    FlipLevelNs = "flip_level_ns" or Times(0.5, CheckLevelNs),
    /// Core: each level of an OR tree.
    OrLevelNs = "or_level_ns" or Times(0.6, CheckLevelNs),
    /// Core: the load on a wide transform, for the square of its loaded levels.
    LoadedLevelNs = "loaded_transform_ns" or Times(0.7, CheckLevelNs),
    /// Core: each doubling of the speculative units among which a job chooses.
    UnitChoiceNs = "unit_choice_ns" or Times(1.5, CheckLevelNs),
    /// Core: each doubling of the frames among which the arbiter chooses.
    ArbiterLevelNs = "arbiter_level_ns" or Times(0.5, ArbiterNs),
    /// Core: without RAM, the address of the frame that has just won the datapath.
    FrameAddressNs = "frame_address_ns" or Times(2.0, ArbiterNs),
    /// Core: the address of a program in RAM.
    ProgramAddressNs = "program_address_ns" or Times(2.0, FetchLevelNs),

    /// Unrolled: one bit of a register that loads in every cycle.
    UnrolledRegisterBit = "unrolled_register_gates_per_bit" or Times(0.86, RegisterBit),
    /// Unrolled: one bit of a register that keeps its value for an interval.
    UnrolledHeldBit = "unrolled_held_gates_per_bit" or Times(1.3, MemoryBit),
    /// Unrolled: one bit of a comparison and choice, in `f` or in a leaf's tree.
    UnrolledMinimumBit = "unrolled_minimum_gates_per_bit" or Times(1.08, FoldMinimumBit),
    /// Unrolled: one bit of the sum and the difference in `g`.
    UnrolledAddersBit = "unrolled_adders_gates_per_bit" or Times(1.72, FoldSumBit),
    /// Unrolled: one bit of an adder in a leaf's tree.
    UnrolledSumBit = "unrolled_sum_gates_per_bit" or Times(0.83, FoldSumBit),
    /// Unrolled: one bit of a conversion to or from two's complement.
    UnrolledNegationBit = "unrolled_negation_gates_per_bit" or Times(2.6, FoldInputBit),
    /// Unrolled: an XOR, or a multiplexer of two bits.
    UnrolledXor = "unrolled_gates_per_xor" or Times(1.2, TransformXor),
    /// Unrolled: the buffers that every stage needs.
    UnrolledStageNs = "unrolled_stage_ns" or Times(1.0, StageNs),
    /// Unrolled: one level of a layer with a carry chain.
    UnrolledCarryNs = "unrolled_carry_level_ns" or Times(0.14, FoldMinimumNs),
    /// Unrolled: one XOR of `combine`, of a parity or of the polar transform.
    UnrolledXorNs = "unrolled_xor_level_ns" or Times(0.36, FlipNs),
    /// Unrolled: one level of any other layer.
    UnrolledGateNs = "unrolled_gate_level_ns" or Times(0.18, FlipNs),
}
