//! What a leaf beyond the eight costs on a unit.

use specsc_arch::{Leaf, Operation};
use specsc_compiler::{NodeIndex, Tree};

use crate::{BoundUnit, Cost};

impl BoundUnit<'_> {
    /// A leaf by itself. `leaf` is the node's kind, which a general leaf's cost starts from.
    pub(crate) fn leaf_cost(&self, tree: &Tree, node: NodeIndex, leaf: Leaf) -> Cost {
        let (size, level) = (tree[node].size(), tree[node].level);
        let own = self.cost(leaf.into(), level);
        let Some(general) = tree.general(node) else { return own };
        if let Some(cycles) = general.cycles {
            let Some(extra) = cycles.checked_sub(1) else { return Cost::default() };
            let beats = (size as u64).div_ceil(self.leaf_lanes) as u32;
            let latency = self.read_cycles + beats + self.keys.pipeline_depth - 1 + extra;
            return Cost { beats, latency, gap: latency, work: size as u32 / 2 };
        }
        let Some(sums) = general.compared_sums(size) else { return own };
        // The sums go straight to the comparator tree, with no read.
        let compared = self.cost(Operation::Rpc, sums.ilog2() as u8);
        let latency = own.latency + compared.latency.saturating_sub(self.read_cycles);
        Cost { latency, gap: latency, ..own }
    }
}
