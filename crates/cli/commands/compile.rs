use std::fmt::Write;
use std::path::PathBuf;

use serde::Serialize;
use specsc_arch::Override;
use specsc_compiler::{Graph, NodeKind, Summary, compile_algorithm};
use specsc_files::{check_ending, check_output};
use specsc_report::tables::{aligned, json_text};

use crate::args::CodeArgs;
use crate::args::{DesignArgs, chosen_format};
use crate::builtin::DEFAULT_MODEL;
use crate::terminal;

#[derive(clap::ValueEnum, Clone, Copy)]
enum Format {
    Text,
    Json,
    /// The dataflow graph, for Graphviz
    Dot,
}

/// Shows the decoding tree and the dataflow graph of a code under a schedule
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc compile --schedule spec-sc
  specsc compile --n 16 --k 8 --schedule spec-nodes --format dot | dot -Tsvg > graph.svg")]
pub struct Compile {
    /// A built-in name (see `specsc list`) or a YAML file
    #[arg(long, value_name = "NAME|FILE", default_value = "fast-ssc")]
    schedule: String,
    /// Gives the schedule a list of L paths
    #[arg(long, value_name = "L")]
    list: Option<u32>,
    /// Overrides a key of the schedule, such as leaves=[R0,R1]. Repeats
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<Override>,
    /// [default: text, or by the ending of --out]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Levels below the root that the text shows; JSON has them all
    #[arg(long, default_value_t = 5)]
    depth: u32,
    /// Writes the result to a file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    code: CodeArgs,
}

#[derive(Serialize)]
struct Compiled<'a> {
    format: u32,
    code: serde_json::Value,
    schedule: &'a str,
    #[serde(flatten)]
    summary: Summary,
}

#[derive(Serialize)]
struct TreeNode {
    id: u32,
    n: usize,
    k: u32,
    kind: &'static str,
}

impl Compile {
    pub fn run(self) -> anyhow::Result<()> {
        let files = DesignArgs {
            models: Vec::new(),
            schedules: vec![self.schedule],
            overrides: self.overrides,
            target: None,
            macros: None,
            list: self.list,
        };
        let inputs: Vec<PathBuf> =
            files.inputs().into_iter().chain(self.code.path().map(PathBuf::from)).collect();
        if let Some(out) = &self.out {
            check_ending(out, &["txt", "json", "dot"], self.format.is_some())?;
            check_output(out, &inputs)?;
        }
        let schedule = files.load(&[DEFAULT_MODEL], &[])?.remove(0).schedule;
        let code = self.code.load()?;
        let graph = compile_algorithm(&code.code, schedule.algorithm())
            .map_err(|invalid| schedule.locate(&invalid))?;
        let mut contents = Vec::new();
        match chosen_format(self.format, self.out.as_deref()).unwrap_or(Format::Text) {
            Format::Text => contents = text(&graph, &code.origin, self.depth)?.into(),
            Format::Json => contents = json(&graph, &code.origin)?.into(),
            Format::Dot => graph.write_dot(&mut contents)?,
        }
        Ok(terminal::deliver(self.out.as_deref(), contents)?)
    }
}

fn json(graph: &Graph, origin: &str) -> serde_json::Result<String> {
    let code = graph.tree().code();
    let code = serde_json::json!({"n": code.n(), "k": code.k(), "origin": origin, "fingerprint": code.fingerprint()});
    let head = json_text(&Compiled {
        format: 1,
        code,
        schedule: &graph.algorithm().name,
        summary: graph.summary(),
    });
    // The tree is written node by node: as one JSON value, two million nodes would fill the memory.
    let mut text =
        head.trim_end().trim_end_matches('}').trim_end().to_string() + ",\n  \"tree\": [";
    for (index, node) in (0..).zip(graph.tree().nodes()) {
        text += if node.id == 0 { "\n    " } else { ",\n    " };
        text += &serde_json::to_string(&TreeNode {
            id: node.id,
            n: node.size(),
            k: node.info,
            kind: graph.tree().kind_name(index),
        })?;
    }
    Ok(text + "\n  ]\n}\n")
}

fn text(graph: &Graph, origin: &str, depth: u32) -> Result<String, std::fmt::Error> {
    let (tree, summary, mut text) = (graph.tree(), graph.summary(), String::new());
    writeln!(
        text,
        "Code ({}, {}), {origin}; schedule {}\n",
        tree.code().n(),
        tree.code().k(),
        graph.algorithm().name
    )?;
    writeln!(
        text,
        "Tree: {} nodes, {} of them inner. Each line is an id and (N, K).",
        summary.nodes, summary.inner_nodes
    )?;
    for (index, node) in (0..).zip(tree.nodes()) {
        let below_root = u32::from(tree[0].level - node.level);
        let what = match node.kind {
            _ if below_root > depth => continue,
            NodeKind::Inner { .. } if below_root == depth => {
                format!(" and {} nodes below", tree.subtree(index).len() - 1)
            }
            NodeKind::Inner { .. } => String::new(),
            _ => format!(" {}", tree.kind_name(index)),
        };
        writeln!(
            text,
            "{}{} ({}, {}){what}",
            "  ".repeat(below_root as usize + 1),
            node.id,
            node.size(),
            node.info
        )?;
    }
    let leaves = summary.leaves.chunk_by(|a, b| a.kind == b.kind).map(|sizes| {
        let counts: Vec<String> =
            sizes.iter().map(|it| format!("{} of {}", it.count, it.size)).collect();
        vec![format!("  {}", sizes[0].kind), counts.join(", ")]
    });
    writeln!(text, "\nLeaves: how many of each size.\n{}", aligned(leaves, 2))?;
    let operations: Vec<String> =
        summary.operations.iter().map(|(name, count)| format!("{name} {count}")).collect();
    writeln!(
        text,
        "Operations: {}, with {} edges.\n  {}\n",
        summary.operation_count,
        summary.edges,
        operations.join(", ")
    )?;
    let path = summary.critical_path;
    writeln!(
        text,
        "Critical path: {} operations if no check accepts, {} if all do.",
        path.none_accepted, path.all_accepted
    )?;
    Ok(text)
}
