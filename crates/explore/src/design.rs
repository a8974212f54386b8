use specsc_arch::{Described, Model, Schedule};

/// A schedule on a model.
#[derive(Debug, Clone)]
pub struct Design {
    pub model: Described<Model>,
    pub schedule: Described<Schedule>,
}

impl Design {
    /// Every schedule on the first model, then on the second, and so on.
    pub fn pairs(models: &[Described<Model>], schedules: &[Described<Schedule>]) -> Vec<Self> {
        let pair = |model: &Described<Model>, schedule: &Described<Schedule>| Self {
            model: model.clone(),
            schedule: schedule.clone(),
        };
        models
            .iter()
            .flat_map(|model| schedules.iter().map(move |schedule| pair(model, schedule)))
            .collect()
    }
}

/// Which random frames: the same seed gives the same messages and noise at every Eb/N0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Noise {
    pub ebn0_db: f64,
    pub seed: u64,
}
