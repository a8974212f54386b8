//! Where a segmented CRC sits in the message.

use specsc_arch::Crc;

use crate::{NodeIndex, Tree};

/// The CRC of one right branch. The remainder of `covered · D^bits`, highest power first and from
/// a zero register, fills `check`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct CrcSegment {
    pub crc: Crc,
    /// The heap id of the branch's parent.
    pub parent_id: u32,
    /// The branch's other information positions in `u`, ascending.
    pub covered: Vec<u32>,
    /// The branch's last information positions in `u`, ascending.
    pub check: Vec<u32>,
}

impl CrcSegment {
    /// `earlier` are the segments inside or before this one. The error is the cause.
    pub(crate) fn new(
        tree: &Tree,
        right: NodeIndex,
        crc: Crc,
        earlier: &[Self],
    ) -> Result<Self, String> {
        let parent_id = (tree[right].id - 1) / 2;
        let info = tree[right].positions().filter(|&position| tree.code().mask()[position]);
        let mut covered: Vec<u32> = info.map(|position| position as u32).collect();
        if covered.len() <= crc.bits() {
            return Err(format!(
                "the right branch of node {parent_id} has {} information bits, too few to carry {crc}",
                covered.len()
            ));
        }
        let check = covered.split_off(covered.len() - crc.bits());
        if let Some(inner) = earlier.last().filter(|inner| inner.check.last() >= check.first()) {
            return Err(format!(
                "the CRCs of nodes {} and {parent_id} need the same information positions",
                inner.parent_id
            ));
        }
        Ok(Self { crc, parent_id, covered, check })
    }
}
