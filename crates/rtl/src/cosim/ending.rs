use specsc_arch::Operation;

/// An operation that ran to its end, in terms that the simulator and the hardware share.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ending {
    pub cycle: u64,
    pub operation: Operation,
    /// The heap id; the parent's for `f`, `g`, `combine` and `verify`.
    pub node: u32,
    pub level: u8,
    /// Whether an exit or a test accepted.
    pub verdict: Option<bool>,
}

impl Ending {
    pub fn name(&self) -> String {
        format!("`{}` of node {} (size {})", self.operation, self.node, 1 << self.level)
    }

    pub fn outcome(&self) -> String {
        let verb =
            self.verdict.map_or("ends", |accepted| if accepted { "accepts" } else { "rejects" });
        format!("{verb} at cycle {}", self.cycle)
    }
}
