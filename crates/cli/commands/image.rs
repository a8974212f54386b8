use std::path::PathBuf;

use specsc_bind::BoundDesign;
use specsc_compiler::compile_algorithm;
use specsc_files::{InputError, check_ending, check_output};

use crate::args::{CodeArgs, DesignArgs};
use crate::hardware::locate;
use crate::terminal;

const DEFAULT_MODEL: &str = "fpga-programmable";
const DEFAULT_SCHEDULE: &str = "fast-ssc";

/// Writes the words that load a code into a programmable decoder
///
/// Give the model (default: fpga-programmable) and the schedule (default: fast-ssc) that `specsc
/// rtl` built, and any code of the same length. Each line is one beat of the port s_axis_code, in
/// hexadecimal, as $readmemh reads it; tlast goes with the last.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc rtl --n 1024 --model fpga-programmable --schedule fast-ssc --out decoder
  specsc image --n 1024 --k 700 --construction 5g --out k700.mem")]
pub struct Image {
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    design: DesignArgs,
    /// Writes the image to a file, not to standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    out: Option<PathBuf>,
}

impl Image {
    pub fn run(self) -> anyhow::Result<()> {
        if let Some(out) = &self.out {
            let mut inputs = self.design.inputs();
            inputs.extend(self.code.path().map(PathBuf::from));
            check_output(out, &inputs)?;
            check_ending(out, &["mem", "hex", "txt"], false)?;
        }
        let code = self.code.load()?.code;
        let [point] = &self.design.load(&[DEFAULT_MODEL], &[DEFAULT_SCHEDULE])?[..] else {
            return Err(
                InputError::new("--model and --schedule", "an image has one of each").into()
            );
        };
        let graph = compile_algorithm(&code, point.schedule.algorithm())
            .map_err(|invalid| point.schedule.locate(&invalid))?;
        let words = specsc_rtl::image(&BoundDesign::unchecked(&graph, point.model.hardware()))
            .map_err(|refusal| locate(&refusal, point))?
            .ok_or_else(|| {
                let cause =
                    format!("`{}` is not `programmable`, so its code is fixed", point.model.name);
                InputError::new("--model", cause)
            })?;
        let text: String = words.iter().map(|word| format!("{word:08x}\n")).collect();
        Ok(terminal::deliver(self.out.as_deref(), text.into_bytes())?)
    }
}
