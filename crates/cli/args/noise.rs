use std::sync::atomic::{AtomicBool, Ordering};

use specsc_explore::{MAX_EBN0_POINTS, Noise, parse_ebn0, parse_probabilities};
use specsc_files::{InputError, parse_count};
use specsc_link::{ChannelKind, Link, LinkSpec, Modulation, Quality};

use super::flag_with;

const DEFAULT_EBN0_DB: f64 = 2.5;
const DEFAULT_SEED: u64 = 1;
const MAX_FRAMES: u64 = 10_000_000_000_000;

/// Named, so that clap takes it as one value of a flag that repeats.
type Points = Vec<f64>;

pub fn parse_frames(text: &str) -> Result<u64, String> {
    match parse_count(text)? {
        frames @ 1..=MAX_FRAMES => Ok(frames),
        _ => Err(format!("the limits are 1 to {MAX_FRAMES:e}")),
    }
}

/// Which random frames to send.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Frames")]
pub struct NoiseArgs {
    /// Eb/N0 in dB for a payload bit: a list such as 1,2.5 or a range such as 1:0.5:6 [default: 2.5]
    #[arg(long, value_name = "DB", value_parser = parse_ebn0, allow_hyphen_values = true)]
    ebn0: Vec<Points>,
    /// Es/N0 in dB for a symbol, in place of --ebn0
    #[arg(long, value_name = "DB", value_parser = parse_ebn0, allow_hyphen_values = true, conflicts_with = "ebn0")]
    esn0: Vec<Points>,
    /// How often bsc flips or bec erases a bit, in place of --ebn0
    #[arg(long, value_name = "P", value_parser = parse_probabilities, conflicts_with_all = ["ebn0", "esn0"])]
    probability: Vec<Points>,
    /// awgn, rayleigh, bsc (binary symmetric) or bec (erasure) [default: awgn]
    #[arg(long, value_name = "NAME")]
    channel: Option<ChannelKind>,
    /// bpsk, qpsk, 16qam or 64qam [default: bpsk, or qpsk with --nr]
    #[arg(long, value_name = "NAME")]
    modulation: Option<Modulation>,
    /// Chooses the messages and the noise [default: 1]
    #[arg(long, value_parser = parse_count)]
    seed: Option<u64>,
}

impl NoiseArgs {
    /// One for each distinct Eb/N0 over `link`, in the order given.
    pub fn points(&self, link: &Link) -> Result<Vec<Noise>, InputError> {
        let (quality, mut values) = self.given();
        let refuse = |cause: String| InputError::new(format!("--{quality}"), cause);
        if values.len() > MAX_EBN0_POINTS {
            return Err(refuse(format!("has more than the limit of {MAX_EBN0_POINTS} points")));
        }
        values.extend(values.is_empty().then_some(DEFAULT_EBN0_DB));
        let mut points = Vec::new();
        for value in values {
            let ebn0_db = link.ebn0_db(quality, value).map_err(refuse)?;
            let point = Noise { ebn0_db, seed: self.seed() };
            points.extend((!points.contains(&point)).then_some(point));
        }
        Ok(points)
    }

    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(DEFAULT_SEED)
    }

    /// Whether a flag says how good the channel is.
    pub fn has_points(&self) -> bool {
        !self.given().1.is_empty()
    }

    fn given(&self) -> (Quality, Vec<f64>) {
        let others = [(Quality::Esn0, &self.esn0), (Quality::Probability, &self.probability)];
        let given = others.into_iter().find(|(_, lists)| !lists.is_empty());
        let (quality, lists) = given.unwrap_or((Quality::Ebn0, &self.ebn0));
        (quality, lists.concat())
    }

    /// `spec` with the channel and the modulation that are named here.
    pub fn channel_of(&self, mut spec: LinkSpec) -> LinkSpec {
        (spec.channel, spec.modulation) = (self.channel, self.modulation);
        spec
    }

    pub fn is_given(&self) -> bool {
        !self.to_args().is_empty()
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        let (quality, values) = self.given();
        let list: Vec<String> = values.iter().map(f64::to_string).collect();
        let list = (!list.is_empty()).then(|| list.join(","));
        let seed = self.seed.or(list.as_ref().map(|_| DEFAULT_SEED));
        [
            flag_with(&format!("--{quality}"), list),
            flag_with("--channel", self.channel),
            flag_with("--modulation", self.modulation),
            flag_with("--seed", seed),
        ]
        .concat()
    }
}

#[derive(clap::Args, Clone)]
pub struct ThreadArgs {
    /// Threads to use; results do not depend on it [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl ThreadArgs {
    /// Sets up the threads; once, before any work. A library call comes with its own.
    pub fn start(&self) -> anyhow::Result<()> {
        static STARTED: AtomicBool = AtomicBool::new(false);
        if crate::caller::Caller::current().is_some() || STARTED.swap(true, Ordering::Relaxed) {
            return Ok(());
        }
        Ok(rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()?)
    }
}
