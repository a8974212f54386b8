//! Ctrl-C, for the commands that have something to give when they are cut short.

use std::sync::OnceLock;

use specsc_explore::{Experiment, Measurement, Noise, RunResults, Stopped};
use specsc_files::Stop;

use crate::caller::Caller;

/// What asks this command to stop: its caller, or else Ctrl-C, which from now on does not end the
/// process at once.
pub fn stop() -> Stop {
    static SIGNAL: OnceLock<Stop> = OnceLock::new();
    match Caller::current() {
        Some(caller) => caller.stop.clone(),
        None => SIGNAL.get_or_init(Stop::on_ctrl_c).clone(),
    }
}

/// The same for a command that has nothing to give, which Ctrl-C ends at once.
pub fn callers_stop() -> Stop {
    Caller::current().map(|caller| caller.stop.clone()).unwrap_or_default()
}

/// Adds the results of each point in turn. If one is stopped, `results` are marked as partial.
pub fn measure_points(
    results: &mut RunResults,
    experiment: &Experiment,
    points: impl IntoIterator<Item = Option<Noise>>,
    mut measure: impl FnMut(Option<Noise>) -> anyhow::Result<Vec<Measurement>>,
) -> anyhow::Result<()> {
    for noise in points {
        let error = match measure(noise) {
            Ok(measurements) => {
                results.results.extend(experiment.summarize(noise, &measurements));
                continue;
            }
            Err(error) => error,
        };
        let Some(Stopped { so_far, .. }) = Stopped::within(&*error) else { return Err(error) };
        results.partial = true;
        if so_far.first().is_some_and(|it| it.frames > 0) {
            results.unfinished = experiment.summarize(noise, so_far);
        }
        break;
    }
    Ok(())
}
