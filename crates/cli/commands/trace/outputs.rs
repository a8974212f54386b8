//! The files that a trace is written to, settled before it is made.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use specsc_files::{InputError, check_ending, check_output};
use specsc_report::chart::{Export, FigureFormat};
use specsc_report::internal::Compared;
use specsc_report::timeline::Timeline;

use crate::args::chosen_format;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
pub enum Format {
    /// A line for each unit, then a line for each operation
    Text,
    /// A Gantt chart
    Svg,
    /// The chart, with its font embedded
    Pdf,
    /// The chart, at 300 dots an inch
    Png,
    /// The chart as LaTeX source
    #[value(alias = "tex")]
    Pgfplots,
    /// A waveform, for GTKWave
    Vcd,
    /// Trace-event JSON, for Perfetto
    #[value(alias = "json")]
    Perfetto,
}

const CHARTS: [(Format, FigureFormat); 4] = [
    (Format::Svg, FigureFormat::Svg),
    (Format::Pdf, FigureFormat::Pdf),
    (Format::Png, FigureFormat::Png),
    (Format::Pgfplots, FigureFormat::Pgfplots),
];
const ENDINGS: [&str; 7] = ["txt", "svg", "pdf", "png", "tex", "vcd", "json"];

impl Format {
    fn of_chart(wanted: FigureFormat) -> Self {
        CHARTS.iter().find(|it| it.1 == wanted).map_or(Self::Svg, |it| it.0)
    }

    fn chart(self) -> Option<FigureFormat> {
        CHARTS.iter().find(|it| it.0 == self).map(|it| it.1)
    }

    fn is_binary(self) -> bool {
        matches!(self, Self::Pdf | Self::Png)
    }

    pub fn can_compare(self) -> bool {
        !matches!(self, Self::Vcd | Self::Perfetto)
    }

    /// There are several `timelines` only if it [`Format::can_compare`].
    pub fn write(self, timelines: &[Timeline], figures: &Export) -> Vec<u8> {
        match (self, self.chart(), timelines) {
            (_, Some(format), _) => {
                figures.file(&Compared(timelines), format).expect("a chart has every format")
            }
            (Self::Vcd, _, [only]) => only.vcd().into(),
            (Self::Perfetto, _, [only]) => only.perfetto().into(),
            (_, _, [only]) => only.text().into(),
            _ => Compared(timelines).text().into(),
        }
    }
}

/// Each format with its file, or with `None` for standard output. A figure format that `out` is not
/// in goes beside it.
pub fn plan(
    named: Option<Format>,
    out: Option<&Path>,
    figures: &Export,
    inputs: &[PathBuf],
) -> Result<Vec<(Format, Option<PathBuf>)>, InputError> {
    let out = out.filter(|path| *path != Path::new("-"));
    let chart = figures.formats.first().map_or(Format::Svg, |&it| Format::of_chart(it));
    let is_txt = out.and_then(specsc_files::ending_of).is_some_and(|it| it == "txt");
    let usual = if figures.is_for_print() && !is_txt { chart } else { Format::Text };
    let format = chosen_format(named, out).unwrap_or(usual);
    if let Some(out) = out {
        check_output(out, inputs)?;
        let by_ending = chosen_format(None::<Format>, Some(out));
        if by_ending.is_some_and(|it| it != format && (it.is_binary() || format.is_binary())) {
            return Err(InputError::new(
                out.display(),
                "has the ending of another format than --format",
            ));
        }
        check_ending(out, &ENDINGS, named.is_some())?;
    } else if format.is_binary() && std::io::stdout().is_terminal() {
        return Err(InputError::new("--out", "is needed, as this format is not text"));
    }
    let mut outputs = vec![(format, out.map(PathBuf::from))];
    for &other in figures.formats.iter().filter(|&&it| Some(it) != format.chart()) {
        let beside =
            out.map(|out| out.with_extension(other.ending())).filter(|it| Some(&**it) != out);
        let cause = format!("{other} needs a file beside that of --out, with another ending");
        outputs.push((
            Format::of_chart(other),
            Some(beside.ok_or(InputError::new("--figure-format", cause))?),
        ));
    }
    if figures.width.is_some() && outputs.iter().all(|it| it.0.chart().is_none()) {
        return Err(InputError::new("--figure-width", "is for a chart: svg, pdf, png or pgfplots"));
    }
    outputs
        .iter()
        .filter_map(|it| it.1.as_ref())
        .try_for_each(|path| check_output(path, inputs))?;
    Ok(outputs)
}
