//! The flag that asks what Eb/N0 each design needs.

use specsc_explore::{
    Experiment, Requirements, RunResults, Stopped, TargetFer, Unmet, parse_target_fer,
};

use super::{NoiseArgs, flag_with};
use crate::terminal::{self, Progress};

#[derive(clap::Args, Clone)]
pub struct TargetFerArgs {
    /// Also finds the Eb/N0 that each design needs for this frame error rate, and its loss against
    /// float. SC is predicted by density evolution, down to 1e-15; other decoders are simulated
    #[arg(long, value_name = "P", value_parser = parse_target_fer, help_heading = "Frames")]
    target_fer: Option<f64>,
}

impl TargetFerArgs {
    pub fn target(&self, noise: &NoiseArgs) -> Option<TargetFer> {
        let mut target = TargetFer::new(self.target_fer?);
        target.seed = noise.seed();
        Some(target)
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        flag_with("--target-fer", self.target_fer.map(|fer| format!("{fer:e}")))
    }
}

/// Gives each result its design's requirement, and warns of a design that has none. If that is
/// stopped, `results` are marked as partial.
pub fn add_requirements(
    results: &mut RunResults,
    experiment: &Experiment,
    target: Option<TargetFer>,
) -> anyhow::Result<()> {
    let Some(target) = target.filter(|_| !results.partial) else { return Ok(()) };
    let progress = Progress::new(None);
    let advance = |frames: u64| progress.advance(frames);
    let mut requirements = Requirements::new(experiment.link(), target);
    requirements.stop = experiment.stop().clone();
    requirements.progress = Some(&advance);
    for (place, design) in experiment.designs().iter().enumerate() {
        let own = results.results.iter_mut().skip(place).step_by(experiment.designs().len());
        match requirements.of(design) {
            Ok(requirement) => own.for_each(|result| result.requirement = Some(requirement)),
            Err(Unmet::Interrupted(error)) if Stopped::within(&error).is_some() => {
                results.partial = true;
                break;
            }
            Err(Unmet::OutOfReach(why)) => terminal::warn(format_args!("no required Eb/N0: {why}")),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}
