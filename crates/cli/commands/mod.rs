//! The commands, one file or folder each.

mod advise;
pub mod ber;
mod calibrate;
mod code;
mod compile;
mod completions;
mod cosim;
pub mod decode;
mod encode;
mod image;
mod list;
mod merge;
mod paper;
mod prove;
mod report;
mod rtl;
pub mod run;
mod schema;
mod show;
pub mod sweep;
mod synth;
mod trace;
mod tune;
mod validate;
mod worst_case;

macro_rules! commands {
    ($($task:literal: $($module:ident::$command:ident),*;)*) => {
        #[derive(clap::Subcommand)]
        #[command(help_template = help_template())]
        #[allow(clippy::large_enum_variant, reason = "there is one value, parsed once")]
        pub enum Command {
            $($($command($module::$command),)*)*
        }

        impl Command {
            pub fn run(self) -> anyhow::Result<()> {
                match self {
                    $($(Self::$command(command) => command.run(),)*)*
                }
            }
        }

        /// clap has one list of commands, so the lists by task are written here.
        fn help_template() -> String {
            let tasks = [$(section($task, &[$(help_line::<$module::$command>(stringify!($module))),*])),*];
            format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{}Options:\n{{options}}{{after-help}}", tasks.concat())
        }
    };
}

fn section(task: &str, lines: &[String]) -> String {
    format!("{task}:\n{}\n", lines.concat())
}

fn help_line<Arguments: clap::Args>(module: &str) -> String {
    let command = Arguments::augment_args(clap::Command::new(""));
    let about = command.get_about().map(ToString::to_string).unwrap_or_default();
    format!("  {:<13}{about}\n", module.replace('_', "-"))
}

// In the order of `specsc --help`.
commands! {
    "Start with these": run::Run, list::List, report::Report, sweep::Sweep;
    "Understand and improve a design": trace::Trace, compile::Compile, tune::Tune, worst_case::WorstCase;
    "Codes, frames and error rates": ber::Ber, code::Code, encode::Encode, decode::Decode;
    "Build the hardware": rtl::Rtl, image::Image, cosim::Cosim, synth::Synth;
    "Check this program's results": paper::Paper, validate::Validate, prove::Prove, calibrate::Calibrate;
    "Files and set-up": show::Show, schema::Schema, merge::Merge, completions::Completions;
}
