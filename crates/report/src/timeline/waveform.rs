//! A value change dump, for GTKWave and the like. One nanosecond stands for one cycle.

use std::io;

use specsc_sim::Cycle;
use vcd::{IdCode, TimescaleUnit, Value, VarType, Writer};

use super::{Item, Timeline};

const NUMBER_BITS: u32 = 32;

/// A track's signals: `busy`, `operation`, `outcome`, `node` and `size`.
type Signals = [IdCode; 5];

impl Timeline {
    pub fn vcd(&self) -> String {
        let mut bytes = Vec::new();
        self.write_vcd(&mut Writer::new(&mut bytes)).expect("writing to memory cannot fail");
        String::from_utf8_lossy(&bytes).into()
    }

    fn write_vcd(&self, out: &mut Writer<&mut Vec<u8>>) -> io::Result<()> {
        // A `$` in a name could end the comment.
        out.comment(&format!(
            "{}. 1 ns stands for one cycle.",
            self.title().replace('$', "\\x24")
        ))?;
        out.timescale(1, TimescaleUnit::NS)?;
        out.add_module("decoder")?;
        let done = out.add_wire(1, "done")?;
        let mut changes: Vec<(Cycle, Signals, Option<&Item>)> = Vec::new();
        for track in &self.tracks {
            out.add_module(&track.name.replace(" +", "_overlap_").replace([' ', '.'], "_"))?;
            let signals = [
                out.add_wire(1, "busy")?,
                out.add_var(VarType::String, 1, "operation", None)?,
                out.add_var(VarType::String, 1, "outcome", None)?,
                out.add_wire(NUMBER_BITS, "node")?,
                out.add_wire(NUMBER_BITS, "size")?,
            ];
            out.upscope()?;
            let mut idle_from = 0;
            for item in &track.items {
                changes.extend((idle_from < item.start).then_some((idle_from, signals, None)));
                changes.push((item.start, signals, Some(item)));
                idle_from = item.end;
            }
            changes.push((idle_from, signals, None));
        }
        out.upscope()?;
        out.enddefinitions()?;
        changes.sort_by_key(|(cycle, ..)| *cycle);
        let mut times: Vec<Cycle> = changes.iter().map(|(cycle, ..)| *cycle).collect();
        // One cycle more, so that a viewer shows the last change.
        times.extend([self.cycles, self.last_cycle() + 1]);
        times.sort_unstable();
        times.dedup();
        let mut changes = changes.into_iter().peekable();
        for time in times {
            out.timestamp(time)?;
            if time == 0 || time == self.cycles {
                out.change_scalar(done, time == self.cycles)?;
            }
            while let Some((_, signals, item)) = changes.next_if(|(cycle, ..)| *cycle == time) {
                show(out, signals, item)?;
            }
        }
        Ok(())
    }
}

fn show(out: &mut Writer<&mut Vec<u8>>, signals: Signals, item: Option<&Item>) -> io::Result<()> {
    let [busy, operation, outcome, node, size] = signals;
    let place = item.and_then(|item| item.node);
    out.change_scalar(busy, place.is_some())?;
    out.change_string(operation, &item.map_or("idle", |item| item.name).replace(' ', "_"))?;
    out.change_string(outcome, item.map_or("idle", |item| item.fate.name()))?;
    out.change_vector(node, bits(place.map(|(id, _)| id.into())))?;
    out.change_vector(size, bits(place.map(|(_, size)| size as u64)))
}

/// Without leading zeros; high impedance for none.
fn bits(number: Option<u64>) -> Vec<Value> {
    match number {
        Some(number) => format!("{number:b}").bytes().map(|digit| (digit == b'1').into()).collect(),
        None => vec![Value::Z],
    }
}
