//! Writes a published study's page in `reports/`, from the folders of its finished sweeps.
//!
//! Every number and every winner in the pages is worked out here, so that they can be remade.

mod depth;
mod ideas;
mod parallelism;
mod points;
mod schedules;

use std::path::Path;

use specsc_search::{Folder, Observer};

struct Warnings;

impl Observer for Warnings {
    fn warn(&self, message: &str) {
        eprintln!("warning: {message}");
    }
}

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [name, sweeps, out] = &arguments[..] else {
        anyhow::bail!(
            "usage: study-pages PAGE SWEEPS OUT, where SWEEPS has a folder for each study"
        );
    };
    let findings = |study: &str| Folder::open(&Path::new(sweeps).join(study))?.merge(&Warnings);
    let page = match name.as_str() {
        "parallelism" => parallelism::page(&findings(name)?),
        "pipeline-depth" => depth::page(&findings(name)?),
        "schedules" => schedules::page(&findings(name)?, &findings("segmented-crc")?),
        _ => anyhow::bail!("the pages are parallelism, pipeline-depth and schedules"),
    };
    Ok(page.write(Path::new(out), &[])?)
}
