use specsc_explore::{TreeSize, Validation, validate, validate_trees};
use specsc_report::tables::{aligned, json_text, wrapped};

use crate::args::TextOrJson;
use crate::{builtin, terminal};

/// Prints our cycle counts beside those of published decoders
///
/// Exits with 1 if a count that has to be exact is not.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  specsc validate")]
pub struct Validate {
    #[arg(long, value_enum, default_value_t = TextOrJson::Text, ignore_case = true)]
    format: TextOrJson,
}

impl Validate {
    pub fn run(self) -> anyhow::Result<()> {
        let rows = validate(&builtin::models(), &builtin::schedules())?;
        let trees = validate_trees()?;
        let contents = match self.format {
            TextOrJson::Text => text(&rows) + &tree_text(&trees),
            TextOrJson::Json => {
                json_text(&serde_json::json!({"format": 1, "results": rows, "trees": trees}))
            }
        };
        terminal::deliver(None, contents)?;
        let wrong = rows.iter().filter(|row| row.exact && row.ours != row.published).count();
        anyhow::ensure!(
            wrong == 0,
            "{wrong} counts differ from figures that they must match exactly"
        );
        Ok(())
    }
}

fn difference(ours: f64, published: f64) -> String {
    match ours / published - 1.0 {
        0.0 => "exact".into(),
        share => format!("{:+.1}%", 100.0 * share),
    }
}

fn tree_text(trees: &[TreeSize]) -> String {
    let header = ["leaves", "N", "K", "published", "ours", "difference"].map(String::from).into();
    let body = trees.iter().map(|tree| {
        let counts = [tree.n, tree.k, tree.published, tree.ours].map(|it| it.to_string());
        let difference = difference(tree.ours as f64, tree.published as f64);
        [&[tree.leaves.into()], &counts[..], &[difference]].concat()
    });
    let table = aligned(std::iter::once(header).chain(body), 1);
    format!("\nNodes in the decoding trees of Sarkis et al.\n\n{table}")
}

fn text(rows: &[Validation]) -> String {
    let by_source: Vec<&[Validation]> = rows.chunk_by(|a, b| a.source == b.source).collect();
    let header = ["model", "N", "K", "PEs", "published", "ours", "difference", "source"]
        .map(String::from)
        .into();
    let cells = |number: usize, row: &Validation| {
        let counts = [row.n as u64, row.k as u64, row.pes as u64, row.published, row.ours]
            .map(|it| it.to_string());
        [
            &[row.model.into()],
            &counts[..],
            &[difference(row.ours as f64, row.published as f64), format!("[{number}]")],
        ]
        .concat()
    };
    let body = (1..)
        .zip(&by_source)
        .flat_map(|(number, rows)| rows.iter().map(move |row| cells(number, row)));
    let sources: String = (1..)
        .zip(&by_source)
        .map(|(number, rows)| wrapped(&format!("[{number}] {}.", rows[0].source)))
        .collect();
    format!(
        "Cycles for one frame\n\n{}\n{sources}",
        aligned(std::iter::once(header).chain(body), 1)
    )
}
