//! Where a falling curve crosses zero, in few evaluations.

/// The search stays within these Eb/N0, in dB.
const LOWEST_DB: f64 = -20.0;
const HIGHEST_DB: f64 = 40.0;
const TOLERANCE_DB: f64 = 0.0005;
const FIRST_STEP_DB: f64 = 0.25;
const LONGEST_STEP_DB: f64 = 2.0;
const MOST_EVALUATIONS: usize = 80;

#[derive(Clone, Copy)]
struct Point {
    db: f64,
    excess: f64,
}

/// The secant method, which halves the bracket wherever it would leave it.
pub fn crossing(start_db: f64, excess: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut above, mut below, mut previous) = (None, None, None::<Point>);
    let mut db = start_db;
    for _ in 0..MOST_EVALUATIONS {
        let here = Point { db, excess: excess(db) };
        let direction = if here.excess > 0.0 { 1.0 } else { -1.0 };
        *(if here.excess > 0.0 { &mut above } else { &mut below }) = Some(db);
        let slope = previous.map(|last| (here.excess - last.excess) / (db - last.db));
        let falling = slope.filter(|slope| slope.is_finite() && *slope < 0.0);
        let step = match (falling, previous) {
            (Some(slope), _) => (-here.excess / slope).clamp(-LONGEST_STEP_DB, LONGEST_STEP_DB),
            (None, None) => direction * FIRST_STEP_DB,
            (None, Some(_)) => direction * LONGEST_STEP_DB,
        };
        let next = match above.zip(below) {
            Some((low, high)) if !(low..=high).contains(&(db + step)) => (low + high) / 2.0,
            _ => db + step,
        };
        if (next - db).abs() < TOLERANCE_DB {
            return Some(next);
        } else if !(LOWEST_DB..=HIGHEST_DB).contains(&next) {
            return None;
        }
        (previous, db) = (Some(here), next);
    }
    below
}
