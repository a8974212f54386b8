use std::io::Write;
use std::path::PathBuf;

use specsc_files::{OutputFile, check_output_folder, refuse_overwriting, replace_keeping_edits};
use specsc_rtl::cosim::VECTORS_FILE;

use crate::args::RunArgs;
use crate::hardware::FrameSource;
use crate::hardware::{DEFAULT_MODEL, DEFAULT_SCHEDULE, Vectors, generate, only_point};
use crate::terminal;

const DEFAULT_FRAMES: u64 = 10;

/// Writes a decoder as synthesizable Verilog, with a self-checking test bench
///
/// It builds one fixed-point model (default: rtl-64) under one schedule (default: spec-sc). The
/// frames become the bench's vectors, with the simulator's cycles and codewords to check against.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc rtl --out decoder
  specsc rtl --n 1024 --construction 5g --model fpga-64 --schedule fast-ssc --out decoder
  specsc rtl --n 256 --model semi-parallel-16 --schedule spec-nodes --out decoder
  cd decoder && iverilog -o bench.vvp *.v bench/*.v && vvp bench.vvp")]
#[command(mut_arg("frames", |it| it.help("Random frames for the bench at each Eb/N0 [default: 10]")))]
pub struct Rtl {
    #[command(flatten)]
    what: RunArgs,
    /// The folder to write; files of the same names are replaced, and any that was edited is kept as NAME.edited
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: PathBuf,
}

impl Rtl {
    pub fn run(self) -> anyhow::Result<()> {
        check_output_folder(&self.out, "rtl")?;
        let (_, experiment) = self.what.prepare_with(&[DEFAULT_MODEL], &[DEFAULT_SCHEDULE])?;
        let (graph, point) = only_point(&experiment, "rtl")?;
        let design = generate(graph, point)?;
        let inputs = self.what.inputs();
        let names: Vec<_> =
            design.all_files().map(|file| &file.name[..]).chain([VECTORS_FILE]).collect();
        for name in &names {
            refuse_overwriting(&self.out.join(name), &inputs)?;
        }

        // Nothing is replaced until every frame has been read.
        let maker = Vectors::of(graph, point, experiment.link())?;
        let count = self.what.frames.unwrap_or(DEFAULT_FRAMES);
        let sources = FrameSource::open(&self.what, experiment.link(), count)?;
        let mut vectors = OutputFile::create(&self.out.join(VECTORS_FILE))?;
        for mut source in sources {
            while let Some(text) = maker.next_block(&mut source)? {
                vectors.write_all(text.as_bytes())?;
            }
        }
        let write = || design.write(&self.out).and_then(|()| vectors.commit());
        replace_keeping_edits(&self.out, &names, write)?.iter().for_each(terminal::warn);
        terminal::note(format_args!(
            "Wrote `{}` and its bench to {}. To run the bench there:\n  iverilog -o bench.vvp *.v bench/*.v && vvp bench.vvp",
            design.top,
            self.out.display()
        ));
        Ok(())
    }
}
