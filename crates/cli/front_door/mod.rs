//! The commands as functions, for Rust programs and for the Python module.

mod codec;
mod error;

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use clap::{Args, Command, FromArgMatches};
use specsc_explore::{RunResults, Stopped};
use specsc_files::Stop;
use specsc_search::Findings;

use crate::caller::{Caller, Listener};
use crate::commands::{ber::Ber, decode::Decode, run::Run, sweep::Sweep};
pub use codec::Codec;
pub use error::Error;

/// Flags that only say how the command prints, or where else it runs.
const ONLY_ON_THE_COMMAND_LINE: [&str; 4] = ["format", "details", "slurm", "shard"];

/// What to work out, as the flags of the `specsc` command without their dashes.
///
/// ```
/// let request = specsc::Request::new()
///     .flag("n", 1024)
///     .flag("schedule", "sc")
///     .flag("set", "main.pes=64")
///     .flag("frames", 64);
/// let results = request.run()?;
/// // Plain SC takes 2N + (N/P) log2(N/4P) cycles.
/// assert_eq!(results.results[0].timing.as_ref().unwrap().cycles.mean, 2080.0);
///
/// let error = request.flag("k", 2000).run().unwrap_err();
/// assert!(matches!(error, specsc::Error::BadInput(_)));
/// # Ok::<(), specsc::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Request {
    arguments: Vec<OsString>,
    listener: Option<Listener>,
    stop: Stop,
}

impl Request {
    /// Every flag at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--name=value`. A flag that repeats on the command line repeats here.
    pub fn flag(self, name: &str, value: impl Display) -> Self {
        self.path(name, value.to_string())
    }

    /// A flag whose value is a file or a folder.
    pub fn path(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        let mut argument = OsString::from(format!("--{name}="));
        argument.push(value);
        self.arguments.push(argument);
        self
    }

    /// A flag with no value, such as `systematic`.
    pub fn switch(mut self, name: &str) -> Self {
        self.arguments.push(format!("--{name}").into());
        self
    }

    /// Takes each line that the command would print on standard error: warnings start with
    /// `warning: `. Without a listener they are printed there.
    pub fn on_message(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Once `stop` is requested, from any thread, the work ends with [`Error::Stopped`].
    pub fn stopping_on(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// `specsc run`: cycles, time and area of every schedule on every model.
    pub fn run(&self) -> Result<RunResults, Error> {
        let (command, workers) = self.parse::<Run>(&["out"], &[])?;
        workers.install(|| whole(command.results()?))
    }

    /// `specsc ber`: error rates alone.
    pub fn ber(&self) -> Result<RunResults, Error> {
        let (command, workers) = self.parse::<Ber>(&["out"], &[])?;
        workers.install(|| whole(command.results()?))
    }

    /// `specsc sweep`: runs a study file, and writes its results and figures in the folder `out`.
    pub fn sweep(&self, study: &Path, out: &Path) -> Result<Findings, Error> {
        // A study whose name starts with a dash is still a file.
        let study = if study.as_os_str().as_encoded_bytes().starts_with(b"-") {
            &Path::new(".").join(study)
        } else {
            study
        };
        let (command, workers) =
            self.clone().path("out", out).parse::<Sweep>(&[], &[study.as_os_str()])?;
        workers.install(|| command.findings())
    }

    /// The encoder and the decoder that `specsc encode` and `specsc decode` would use.
    pub fn codec(&self) -> Result<Codec, Error> {
        let (command, workers) =
            self.parse::<Decode>(&["out", "expect", "flips", "decision_llrs"], &[])?;
        Codec::new(command, workers)
    }

    fn parse<C: Args + FromArgMatches>(
        &self,
        refused: &[&str],
        positional: &[&OsStr],
    ) -> Result<(C, Workers), Error> {
        let bare = Command::new("specsc").no_binary_name(true).disable_help_flag(true);
        let arguments =
            self.arguments.iter().map(OsString::as_os_str).chain(positional.iter().copied());
        let matches =
            C::augment_args(bare).try_get_matches_from(arguments).map_err(Error::of_flags)?;
        let is_given = |id: &&&str| {
            matches.ids().any(|it| it == **id)
                && matches.value_source(id) == Some(clap::parser::ValueSource::CommandLine)
        };
        if let Some(id) = refused.iter().chain(&ONLY_ON_THE_COMMAND_LINE).find(is_given) {
            return Err(Error::BadInput(format!(
                "--{id}: only the command takes it; here the result is returned"
            )));
        }
        let threads = matches.get_one::<u16>("threads").map_or(0, |&it| it.into());
        let workers = Workers::new(
            Caller { listener: self.listener.clone(), stop: self.stop.clone() },
            threads,
        )?;
        Ok((C::from_arg_matches(&matches).map_err(Error::of_flags)?, workers))
    }
}

fn whole(results: RunResults) -> anyhow::Result<RunResults> {
    if results.partial { Err(Stopped::default().into()) } else { Ok(results) }
}

/// The threads of one request, each of which knows its caller.
struct Workers(rayon::ThreadPool);

impl Workers {
    fn new(caller: Caller, threads: usize) -> Result<Self, Error> {
        // As much as a program's main thread has, since the whole command runs on these.
        const STACK_BYTES: usize = 8 << 20;
        let caller = Arc::new(caller);
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        let pool = builder.start_handler(move |_| caller.adopt_this_thread()).build();
        pool.map(Self).map_err(|error| Error::Failed(error.to_string()))
    }

    fn install<T: Send>(
        &self,
        work: impl FnOnce() -> anyhow::Result<T> + Send,
    ) -> Result<T, Error> {
        self.0.install(work).map_err(Error::of)
    }
}
