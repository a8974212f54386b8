//! A tree of blocks, summed by unit.

use super::block::Block;
use crate::inventory::Bill;

/// Like units: the main one, or those of a pool.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuiltUnit {
    pub name: String,
    pub count: u32,
    /// Of one of them.
    pub bill: Bill,
}

/// The main unit, then each pool.
pub(super) fn by_unit(decoder: &Block) -> Vec<BuiltUnit> {
    let unit = |name: &str, count| BuiltUnit { name: name.into(), count, bill: Bill::default() };
    let mut units = vec![unit("main", 1)];
    for placed in decoder.placed() {
        units.extend(placed.block.pool.as_ref().map(|name| unit(name, placed.copies as u32)));
        // A pool's blocks follow the one that names it.
        let own = if placed.pool.is_some() { units.len() - 1 } else { 0 };
        let BuiltUnit { bill, count, .. } = &mut units[own];
        bill.include(&placed.block.bill, placed.copies / u64::from(*count));
    }
    units
}
