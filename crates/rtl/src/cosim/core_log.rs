//! Reads what the pipelined core's bench prints. Its lines name their frame, as several overlap.

use specsc_arch::Operation;

use super::bench_log::Observed;
use super::ending::Ending;

/// `instructions` gives each address's ending but for its cycle, and `levels` is log2 N. A frame
/// that never came out has no cycles.
pub(super) fn parse(
    log: &str,
    frames: usize,
    instructions: &[Ending],
    levels: u8,
) -> Vec<Observed> {
    let mut observed: Vec<Observed> = (0..frames).map(|_| Observed::default()).collect();
    let mut received = 0;
    for line in log.lines() {
        let fields: Vec<&str> = line.split_ascii_whitespace().collect();
        let number = |place: usize| fields.get(place)?.parse::<u64>().ok();
        let frame = number(1).and_then(|frame| observed.get_mut(frame as usize));
        let ending = |operation: Option<Operation>| {
            let cycle = number(2)?;
            let Some(operation) = operation else {
                return Some(Ending { cycle, ..*instructions.get(number(3)? as usize)? });
            };
            let level = number(3)? as u8;
            let node = (1 << levels.checked_sub(level)?) - 1 + number(4)? as u32;
            Some(Ending { cycle, operation, node, level, verdict: Some(number(5)? == 1) })
        };
        let is_understood = match (&fields[..], frame) {
            (["frame", _, "cycles", _, "word", word, _], Some(frame)) => {
                frame.cycles = number(3);
                frame.word = word.chars().map(|bit| Some(bit.to_digit(2)? == 1)).collect();
                received += 1;
                true
            }
            ([kind @ ("main" | "exit" | "verify"), ..], Some(frame)) => {
                let check = match *kind {
                    "exit" => Some(Operation::Syndrome),
                    "verify" => Some(Operation::Verify),
                    _ => None,
                };
                ending(check).map(|it| frame.endings.push(it)).is_some()
            }
            // The count of wrong frames, and a hang, show in the frames themselves.
            (["FAIL", _, "of", ..] | ["FAIL", "frame", ..], _) => true,
            (["FAIL" | "main" | "exit" | "verify" | "frame", ..], _) => false,
            _ => true,
        };
        if let Some(frame) = observed.get_mut(received.min(frames - 1)).filter(|_| !is_understood) {
            frame.garbled.get_or_insert_with(|| format!("{line:.200}"));
        }
    }
    observed.iter_mut().for_each(|frame| frame.endings.sort());
    observed
}
