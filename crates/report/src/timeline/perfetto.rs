//! The trace-event JSON that Perfetto reads. One microsecond stands for one cycle.

use serde_json::{Value, json};

use super::{Item, Timeline};

impl Timeline {
    pub fn perfetto(&self) -> String {
        let about = |thread: usize, name: &str, args: Value| json!({"ph": "M", "pid": 1, "tid": thread, "name": name, "args": args});
        let mut events = vec![about(1, "process_name", json!({"name": self.title()})).to_string()];
        for (thread, track) in (1..).zip(&self.tracks) {
            let names = [
                about(thread, "thread_name", json!({"name": track.name})),
                about(thread, "thread_sort_index", json!({"sort_index": thread})),
            ];
            let slices = track.items.iter().map(|item| slice(thread, item));
            events.extend(names.into_iter().chain(slices).map(|event| event.to_string()));
        }
        let frame = json!({
            "format": 1,
            "model": self.model,
            "schedule": self.schedule,
            "frame": self.frame,
            "cycles": self.cycles,
            "main_nodes": self.main_nodes,
            "clock_mhz": self.clock_mhz,
            "time_unit": "cycle",
        });
        format!("{{\"otherData\":{frame},\n\"traceEvents\":[\n{}\n]}}\n", events.join(",\n"))
    }
}

fn slice(thread: usize, item: &Item) -> Value {
    json!({
        "ph": "X",
        "pid": 1,
        "tid": thread,
        // Perfetto colours a slice by its name.
        "name": format!("{} ({})", item.name, item.fate.name()),
        "cat": item.fate.name(),
        "ts": item.start,
        "dur": item.end - item.start,
        "args": {
            "operation": item.name,
            "node": item.node.map(|(id, _)| id),
            "size": item.node.map(|(_, size)| size),
            "working_from": item.working_from,
            "deciding_cycles": item.decides,
        },
    })
}
