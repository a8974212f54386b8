//! `specsc tune --max-loss`, which writes a model.

use std::path::Path;

use specsc_arch::{Hardware, LlrFormat};
use specsc_explore::{Design, Narrowest, Widths};
use specsc_files::{write_whole, yaml};
use specsc_link::Link;
use specsc_report::tables::number::{or_dash, rounded};
use specsc_report::tables::{aligned, json_text, wrapped};

use crate::args::TextOrJson;
use crate::terminal;

pub fn parse_loss(text: &str) -> Result<f64, String> {
    let loss_db = text.trim().parse().ok().filter(|loss_db| (0.005..=10.0).contains(loss_db));
    loss_db.ok_or("expected a number of dB from 0.005 to 10".into())
}

pub(super) struct WidthTuning<'a> {
    pub link: &'a Link,
    pub design: &'a Design,
    pub target_fer: f64,
    pub max_loss_db: f64,
}

impl WidthTuning<'_> {
    pub fn run(&self, out: &Path, name: String, format: TextOrJson) -> anyhow::Result<()> {
        let Self { link, design, target_fer, max_loss_db } = *self;
        let found = Narrowest::find(link, design, target_fer, max_loss_db)?;
        let (n, k, schedule) = (link.code().n(), link.code().k(), &design.schedule.name);
        let purpose = format!(
            "within {max_loss_db} dB of float at a FER of {target_fer:e}, for the ({n}, {k}) code under {schedule}"
        );
        let mut model = found.smallest().model.clone();
        model.name = name;
        write_whole(out, format!("# The narrowest LLRs {purpose}.\n{}", yaml::to_text(&model)))?;
        let summary = match format {
            TextOrJson::Text => text(&found, &purpose),
            TextOrJson::Json => {
                let mut fields = serde_json::to_value(&found)?;
                fields["format"] = 1.into();
                json_text(&fields)
            }
        };
        Ok(terminal::deliver(None, summary)?)
    }
}

/// Channel, internal and fraction bits, and the scale.
fn format_cells(model: &Hardware) -> [String; 4] {
    let LlrFormat::Fixed(widths) = model.llr else {
        return ["float", "float", "-", "-"].map(String::from);
    };
    let bits = [widths.channel_bits, widths.internal_bits, widths.fraction_bits].map(f64::from);
    [bits[0], bits[1], bits[2], model.channel_scale.unwrap_or(1.0)].map(|value| value.to_string())
}

fn text(found: &Narrowest, purpose: &str) -> String {
    let row = |(name, widths): (&str, &Widths)| {
        let loss = or_dash(widths.loss_db, |loss_db| format!("{loss_db:.3}"));
        let costs = [loss, widths.llr_bits.to_string(), rounded(widths.area.total)];
        [name.into()].into_iter().chain(format_cells(&widths.model)).chain(costs).collect()
    };
    let unit = found.given.area.unit.as_str();
    let header = ["", "channel", "internal", "fraction", "scale", "loss, dB", "LLR bits", unit];
    let rows =
        [("as given", &found.given), ("one width", &found.one_width), ("by size", &found.by_size)];
    let entries =
        found.by_size.model.bits_by_size.iter().rev().map(|(size, bits)| format!("{size}: {bits}"));
    format!(
        "{}\n{}\n{}",
        wrapped(&format!(
            "The narrowest LLRs {purpose}. Float needs {:.2} dB.",
            found.float_ebn0_db
        )),
        aligned([header.map(String::from).into()].into_iter().chain(rows.map(row)), 1),
        wrapped(&format!(
            "By size is bits_by_size: {{{}}}. The file has {}. Losses are predicted by density evolution, and areas are estimates.",
            entries.collect::<Vec<_>>().join(", "),
            if found.smallest().model.bits_by_size.is_empty() {
                "one width, as that is no larger"
            } else {
                "those widths"
            }
        ))
    )
}
