//! The chain of work that decides a frame's length, found by walking back from its end.

use specsc_sim::{Cause, Cycle};

use super::{Fate, Item, Place};

/// Gives each item on that chain the cycles that it adds. They sum to the frame's.
/// An accepted check counts the `commit` cycles after it, unless the main unit stalls for those.
pub(super) fn mark(items: &mut [Item], cycles: Cycle, commit: Cycle) {
    let sorted = |wanted: &dyn Fn(&Item) -> bool, key: fn(&Item) -> Cycle| {
        let mut places: Vec<usize> =
            (0..items.len()).filter(|&index| wanted(&items[index])).collect();
        places.sort_by_key(|&index| key(&items[index]));
        places
    };
    let mut stalls = sorted(&|item| item.fate == Fate::Stalled, |item| item.start);
    let is_awaited = |item: &Item, cause: Cause| {
        let place = stalls.partition_point(|&stall| items[stall].end < item.end);
        stalls.get(place).is_some_and(|&stall| {
            items[stall].end == item.end && items[stall].name == cause.label()
        })
    };
    let can_decide = |item: &Item| match item.place {
        Place::Main => false,
        Place::Test => item.fate == Fate::Accepted || is_awaited(item, Cause::Verifying),
        Place::Job => item.fate == Fate::Accepted || is_awaited(item, Cause::WaitingForCandidate),
    };
    let mut beside = sorted(&can_decide, |item| item.end);
    let mut main =
        sorted(&|item| item.place == Place::Main && item.fate == Fate::Useful, |item| item.start);

    let mut now = cycles;
    while now > 0 {
        while main.pop_if(|index| items[*index].start >= now).is_some() {}
        while beside.pop_if(|index| items[*index].end > now).is_some() {}
        // Work beside the main unit decides only if that had nothing useful to do until it ended.
        let main_ends = main.last().map_or(0, |&index| items[index].end);
        let later = beside.pop_if(|index| items[*index].end > main_ends);
        let decider = later.or_else(|| main.pop());
        let ends = decider.map_or(0, |index| items[index].end.min(now));
        let mut stalled = 0;
        while let Some(index) = stalls.pop_if(|index| items[*index].end > ends) {
            let stall = &mut items[index];
            stall.decides = stall.end.min(now).saturating_sub(stall.start.max(ends));
            stalled += stall.decides;
        }
        let Some(item) = decider.map(|index| &mut items[index]) else { break };
        let committing = if item.fate == Fate::Accepted {
            commit.min((now - ends).saturating_sub(stalled))
        } else {
            0
        };
        (item.decides, now) = (ends - item.start + committing, item.start);
    }
}
