use specsc_explore::{MAX_EBN0_POINTS, Noise, parse_ebn0};
use specsc_files::{InputError, parse_count};

const DEFAULT_EBN0_DB: f64 = 2.5;
const DEFAULT_SEED: u64 = 1;
const MAX_FRAMES: u64 = 10_000_000_000_000;

/// Named, so that clap takes it as one value of a flag that repeats.
type Ebn0List = Vec<f64>;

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
    /// Eb/N0 in dB: a list such as 1,2.5 or a range such as 1:0.5:6 [default: 2.5]
    #[arg(long, value_name = "DB", value_parser = parse_ebn0, allow_hyphen_values = true)]
    ebn0: Vec<Ebn0List>,
    /// Chooses the messages and the noise [default: 1]
    #[arg(long, value_parser = parse_count)]
    seed: Option<u64>,
}

impl NoiseArgs {
    /// One for each distinct Eb/N0, in the order given.
    pub fn points(&self) -> Result<Vec<Noise>, InputError> {
        let given = self.ebn0.iter().flat_map(|list| list.iter().copied());
        if given.clone().count() > MAX_EBN0_POINTS {
            return Err(InputError::new(
                "--ebn0",
                format!("has more than the limit of {MAX_EBN0_POINTS} points"),
            ));
        }
        let mut points = Vec::new();
        for ebn0_db in given.chain(self.ebn0.is_empty().then_some(DEFAULT_EBN0_DB)) {
            let point = Noise { ebn0_db, seed: self.seed.unwrap_or(DEFAULT_SEED) };
            points.extend((!points.contains(&point)).then_some(point));
        }
        Ok(points)
    }

    pub fn has_ebn0(&self) -> bool {
        !self.ebn0.is_empty()
    }

    pub fn is_given(&self) -> bool {
        self.has_ebn0() || self.seed.is_some()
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
        if crate::caller::Caller::current().is_some() {
            return Ok(());
        }
        Ok(rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()?)
    }
}
