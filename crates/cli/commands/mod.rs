//! The commands, one file or folder each.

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
    ($($module:ident::$command:ident,)*) => {
        #[derive(clap::Subcommand)]
        #[allow(clippy::large_enum_variant, reason = "there is one value, parsed once")]
        pub enum Command {
            $($command($module::$command),)*
        }

        impl Command {
            pub fn run(self) -> anyhow::Result<()> {
                match self {
                    $(Self::$command(command) => command.run(),)*
                }
            }
        }
    };
}

// In the order of `specsc --help`.
commands! {
    run::Run,
    ber::Ber,
    compile::Compile,
    tune::Tune,
    worst_case::WorstCase,
    validate::Validate,
    list::List,
    show::Show,
    schema::Schema,
    completions::Completions,
    code::Code,
    encode::Encode,
    decode::Decode,
    report::Report,
    trace::Trace,
    paper::Paper,
    sweep::Sweep,
    merge::Merge,
    rtl::Rtl,
    image::Image,
    cosim::Cosim,
    prove::Prove,
    synth::Synth,
    calibrate::Calibrate,
}
