use std::io;
use std::path::Path;

use specsc_explore::{Design, FrameRecord, Noise};
use specsc_files::{OutputFile, keep_copy};
use specsc_report::tables::csv_text;

use crate::terminal;

/// The `--per-frame` file.
pub struct FrameRows {
    writer: csv::Writer<OutputFile>,
    codeword_prefix: &'static str,
}

impl FrameRows {
    pub fn create(
        path: &Path,
        from_llr_file: bool,
        is_compared: bool,
        is_prefixed: bool,
    ) -> io::Result<Self> {
        let writer = csv::Writer::from_writer(OutputFile::create(path)?);
        let mut rows = Self { writer, codeword_prefix: if is_prefixed { "0b" } else { "" } };
        let last: &[&str] = match (from_llr_file, is_compared) {
            (true, true) => &["codeword", "frame_error"],
            (true, false) => &["codeword"],
            (false, _) => &["ebn0_db", "frame_error"],
        };
        rows.write_cells(
            ["model", "schedule", "frame", "cycles", "main_nodes"].iter().chain(last),
        )?;
        Ok(rows)
    }

    pub fn write(
        &mut self,
        design: &Design,
        noise: Option<Noise>,
        frame: &FrameRecord,
        is_wrong: Option<bool>,
    ) -> io::Result<()> {
        let cells = [
            Some(csv_text(&design.model.name).into_owned()),
            Some(csv_text(&design.schedule.name).into_owned()),
            Some(frame.frame.to_string()),
            Some(frame.cycles.to_string()),
            Some(frame.main_nodes.to_string()),
            frame.codeword.as_ref().map(|word| {
                self.codeword_prefix
                    .chars()
                    .chain(word.iter().map(|&bit| if bit { '1' } else { '0' }))
                    .collect()
            }),
            noise.map(|noise| noise.ebn0_db.to_string()),
            is_wrong.map(|failed| u8::from(failed).to_string()),
        ];
        self.write_cells(cells.iter().flatten())
    }

    fn write_cells(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
        // Unwrapped, so that a closed pipe is still recognized as one.
        self.writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    /// The rows of a partial run get a name of their own.
    pub fn commit(self, is_partial: bool) -> io::Result<()> {
        let file = self.writer.into_inner().map_err(|failure| failure.into_error())?;
        if !is_partial {
            return file.commit();
        }
        if let Some(earlier) = file.partial_path().filter(|path| path.is_file()) {
            let copy = keep_copy(&earlier, "earlier")?;
            let told = format!("the earlier {} is kept as {}", earlier.display(), copy.display());
            terminal::tell("note", [told]);
        }
        let path = file.commit_as_partial()?;
        terminal::tell("note", path.map(|it| format!("the frames so far are in {}", it.display())));
        Ok(())
    }
}
