//! Whether a target's measured error speaks for a design.

use specsc_arch::{Architecture, Target};

use crate::{Area, BlockArea};

/// Why the target's error says nothing of a design, or `None` if the design is like those that were
/// synthesized to measure it.
pub fn beyond_checked(
    target: &Target,
    architecture: Architecture,
    area: &Area,
    blocks: &[BlockArea],
) -> Option<String> {
    if target.error.is_none() {
        return Some("the target's error was never measured".into());
    }
    let Some(checked) = &target.checked else {
        return Some("the target does not say which designs its error was measured on".into());
    };
    let thousands = |area: f64| {
        format!("{:.*} {}s", usize::from(area < 10_000.0), area / 1000.0, target.fabric.kilo_unit())
    };
    if !checked.architectures.contains(&architecture) {
        Some(format!("no {architecture} decoder was checked"))
    } else if area.logic > checked.most_area {
        Some(format!(
            "larger than the largest that was checked, {} of logic",
            thousands(checked.most_area)
        ))
    } else if area.logic < checked.least_area {
        Some(format!(
            "smaller than the smallest that was checked, {} of logic",
            thousands(checked.least_area)
        ))
    } else {
        let unbuilt =
            blocks.iter().find_map(|block| Some((&block.block, block.no_circuit_for.as_ref()?)));
        unbuilt.map(|(block, key)| {
            format!("`{key}` has no circuit, so no synthesis has checked its {block}")
        })
    }
}
