//! Reads what the test bench prints.

use specsc_arch::Operation;

use super::Error;
use super::ending::Ending;
use crate::program;

/// One frame in the hardware.
#[derive(Debug, Default)]
pub(super) struct Observed {
    /// `None` if it hung.
    pub cycles: Option<u64>,
    /// `None` if it hung, or has an unknown bit.
    pub word: Option<Vec<bool>>,
    /// Sorted.
    pub endings: Vec<Ending>,
    /// The first line that names no operation of the tree, as a broken controller's can.
    pub garbled: Option<String>,
    /// The main unit's results in order, if they were asked for. `None` is an unknown value.
    pub values: Vec<(Ending, Vec<Option<i64>>)>,
}

/// `levels` is log2 N.
pub(super) fn parse(log: &str, levels: u8) -> Result<Vec<Observed>, Error> {
    let (mut frames, mut frame) = (Vec::new(), Observed::default());
    for line in log.lines() {
        let unreadable = || Error::Bench(format!("it printed `{line:.200}`"));
        match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            ["frame", _, "cycles", cycles, "word", word, verdict] => {
                if verdict != "hung" {
                    frame.cycles = Some(cycles.parse().map_err(|_| unreadable())?);
                    frame.word = word.chars().map(|bit| Some(bit.to_digit(2)? == 1)).collect();
                }
                frame.endings.sort();
                frames.push(std::mem::take(&mut frame));
            }
            ["values", ref values @ ..] => {
                let of_main = frame.endings.iter().rfind(|ending| ending.verdict.is_none());
                let values = values.iter().map(|value| value.parse().ok()).collect();
                if frame.garbled.is_none() {
                    frame.values.push((*of_main.ok_or_else(unreadable)?, values));
                }
            }
            [source @ ("main" | "syndrome" | "parity" | "verify"), ref fields @ ..] => {
                match ending(source, fields, levels) {
                    Some(ending) => frame.endings.push(ending),
                    None => drop(frame.garbled.get_or_insert_with(|| format!("{line:.200}"))),
                }
            }
            _ => {}
        }
    }
    Ok(frames)
}

fn ending(source: &str, fields: &[&str], levels: u8) -> Option<Ending> {
    let [cycle, code, level, position, verdict] = fields else { return None };
    let (level, position): (u8, u32) = (level.parse().ok()?, position.parse().ok()?);
    let (operation, verdict) = match source {
        "main" if level == 0 => return None,
        "main" => (program::decode(code.parse().ok()?)?, None),
        side => (side.parse::<Operation>().ok()?, Some(*verdict == "1")),
    };
    let node = (1 << levels.checked_sub(level)?) - 1 + (position >> level);
    Some(Ending { cycle: cycle.parse().ok()?, operation, node, level, verdict })
}
