//! What each operation and each check is, as data. Nothing after binding knows them by name.

use specsc_arch::{Operation, Verify};
use specsc_compiler::internal::CheckType;
use specsc_compiler::{CheckId, CheckKind, Graph, Role};

/// A circuit of a unit's datapath.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Circuit {
    /// The array of `f` and `g`.
    Pes,
    /// Hard decisions and partial sums.
    Bits,
    /// An adder tree.
    Sum,
    /// A comparator tree.
    Minimum,
}

impl Circuit {
    /// In the order of their codes in the generated Verilog.
    pub const ALL: &[Self] = &[Self::Pes, Self::Bits, Self::Sum, Self::Minimum];
    pub(crate) const TREES: &[Self] = &[Self::Sum, Self::Minimum];

    /// The operations that run on it, in the order of their codes.
    pub fn operations(self) -> &'static [Operation] {
        match self {
            Self::Pes => &[Operation::F, Operation::G],
            Self::Bits => &[Operation::R1, Operation::Combine],
            Self::Sum => &[Operation::Rep, Operation::Rep2, Operation::Pcr],
            Self::Minimum => &[Operation::Spc, Operation::Spc2, Operation::Rpc],
        }
    }

    /// The circuit of a step of the program, and the operation's place among its own.
    pub fn of(operation: Operation) -> Option<(Self, usize)> {
        Self::ALL.iter().find_map(|&circuit| {
            Some((circuit, circuit.operations().iter().position(|&it| it == operation)?))
        })
    }

    /// Its name in a path of the clock estimate.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pes => "PEs",
            Self::Bits => "partial sums",
            Self::Sum => "REP leaves",
            Self::Minimum => "SPC leaves",
        }
    }
}

/// Whether an operation counts towards the utilization of the PEs.
pub(crate) fn is_pe_work(operation: Operation) -> bool {
    use Operation as Op;
    match operation {
        Op::F | Op::G | Op::Parity => true,
        Op::R0 | Op::R1 | Op::Rep | Op::Spc | Op::Rep2 | Op::Spc2 | Op::Rpc | Op::Pcr => true,
        Op::Combine | Op::Verify | Op::Syndrome | Op::Crc => false,
    }
}

/// What produces a check's word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resource {
    /// Logic of its tree level beside the main unit, which is always free.
    SideLogic,
    /// A job, which needs a free speculative unit.
    SpeculativeUnit,
}

/// The word that an accepted check stands in for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finishes {
    /// That of the check's node: an exit.
    Node,
    /// That of the node's right child, which a speculative unit decodes.
    RightChild,
}

/// A kind of check.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckForm {
    /// Its name in results and traces.
    pub name: &'static str,
    pub role: Role,
    pub resource: Resource,
    pub finishes: Finishes,
    /// What a speculative unit runs on the word, one after another, after any decoding.
    pub on_unit: &'static [Operation],
    /// What the main unit's side logic runs on it, once its inputs are there.
    pub on_side_logic: &'static [Operation],
    /// Whether the verdict needs the result of `g`. If not, an accepted word saves `g` too.
    pub needs_g: bool,
}

impl CheckForm {
    /// The form of one of a graph's checks.
    pub fn in_graph(graph: &Graph, check: CheckId) -> Self {
        Self::of_type(graph.check_type(check))
    }

    /// The form of a check whose role is `Plain`.
    pub fn of(kind: CheckKind) -> Self {
        Self::of_type(CheckType::plain(kind))
    }

    fn of_type(check: CheckType) -> Self {
        const SEARCH: &[Operation] = &[Operation::Parity, Operation::Syndrome];
        let (finishes, on_unit, on_side_logic): (_, &[Operation], &[Operation]) = match check {
            CheckType::Syndrome | CheckType::Early | CheckType::Chain => {
                (Finishes::Node, &[], &[Operation::Syndrome])
            }
            CheckType::TreeParity => (Finishes::Node, &[], SEARCH),
            CheckType::Parity => (Finishes::Node, SEARCH, &[]),
            CheckType::Verify(Verify::Crc) => (Finishes::RightChild, &[Operation::Crc], &[]),
            CheckType::Verify(_) => (Finishes::RightChild, &[], &[Operation::Verify]),
        };
        Self {
            name: check.name(),
            role: check.role(),
            resource: if check.is_job() { Resource::SpeculativeUnit } else { Resource::SideLogic },
            finishes,
            on_unit,
            on_side_logic,
            needs_g: matches!(check, CheckType::Verify(test) if test != Verify::Crc),
        }
    }

    /// Whether it searches the node's LLRs for a word, rather than taking their signs.
    pub(crate) fn searches(self) -> bool {
        self.on_unit.contains(&Operation::Parity)
    }
}
