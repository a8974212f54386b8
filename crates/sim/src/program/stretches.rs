//! How long a frame without checks can wait for the others. What another slot issues meanwhile is a
//! stretch of the program, repeated.
//!
//! Each operation ahead of a request is split into its first beat and the rest. The rests add up to
//! at most those of the worst stretch. The first beats are at most one for each other frame and
//! request, and fewer where all bubbles lie between `least` and `most` cycles:
//!
//! - If the stage was busy for the last `least` cycles, the frames that it served are still in
//!   their bubbles, and are not ahead.
//! - If it was idle in one of them, the requests since then follow operations that ended in distinct
//!   cycles, so at most `most − least` of them still wait.
//!
//! A request that follows any other bubble, or opens a frame, counts in full.

use crate::Cycle;

/// Bands of bubbles are tried between so many of the commonest lengths.
const BUBBLES_TRIED: usize = 4;
/// The prices of one further operation that are tried, as multiples of the mean rest.
const PRICES_TRIED: [f64; 5] = [1.0, 1.5, 2.0, 4.0, 8.0];

/// An operation that takes the issue stage.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub beats: Cycle,
    /// The cycles from its last beat until the frame asks again.
    pub bubble: Cycle,
}

/// What the other slots can issue during one frame.
#[derive(Clone, Copy)]
struct Others {
    slots: Cycle,
    /// The most operations of each.
    stretch: Cycle,
    /// Beyond one for each request, all of them together have only the frame's bubbles.
    bubble_cycles: Cycle,
}

/// `alone` is the frame's cycles if it never waits.
pub(super) fn static_waits(requests: &[Request], other_slots: Cycle, alone: Cycle) -> Cycle {
    if requests.is_empty() {
        return 0;
    }
    let gaps: Vec<Cycle> = requests.iter().map(|request| request.beats + request.bubble).collect();
    let mut bubbles: Vec<Cycle> = requests.iter().map(|request| request.bubble).collect();
    bubbles.sort_unstable();
    let mut kinds: Vec<&[Cycle]> = bubbles.chunk_by(|a, b| a == b).collect();
    kinds.sort_by_key(|kind| std::cmp::Reverse(kind.len()));
    let common: Vec<Cycle> = kinds.iter().take(BUBBLES_TRIED).map(|kind| kind[0]).collect();
    // Beside the operation that is ahead, a slot can issue what fits in this frame's bubble.
    let in_rounds =
        kinds.iter().map(|kind| kind.len() as Cycle * (1 + most_within(&gaps, kind[0])));
    let mut others = Others {
        slots: other_slots,
        stretch: in_rounds.sum(),
        bubble_cycles: bubbles.iter().sum(),
    };
    // Nor can its stretch take longer than the frame does, even if it never waits.
    let longest = alone + others.waits(requests, &common);
    others.stretch = others.stretch.min(1 + most_within(&gaps, longest));
    others.waits(requests, &common)
}

impl Others {
    fn waits(self, requests: &[Request], common_bubbles: &[Cycle]) -> Cycle {
        let (beats, count) =
            (requests.iter().map(|request| request.beats), requests.len() as Cycle);
        let rests: Vec<Cycle> = beats.clone().map(|beats| beats - 1).collect();
        let mut least_found = (self.slots * count + self.largest_sum(&rests))
            .min(self.slots * widest_of_copies(beats.collect(), self.stretch.div_ceil(count)));
        for &least in common_bubbles {
            for &most in common_bubbles.iter().filter(|&&most| most >= least) {
                least_found = least_found.min(self.waits_in_band(requests, least, most));
            }
        }
        least_found
    }

    fn waits_in_band(self, requests: &[Request], least: Cycle, most: Cycle) -> Cycle {
        let regular_wait = self.slots.min(self.slots.saturating_sub(least).max(most - least));
        let (mut first_beats, mut follows_band, mut rests) = (0, false, Vec::new());
        for request in requests {
            first_beats += if follows_band { regular_wait } else { self.slots };
            rests.push(request.beats - Cycle::from(follows_band));
            follows_band = (least..=most).contains(&request.bubble);
        }
        first_beats + self.largest_sum(&rests)
    }

    /// The most that a value for each operation can add up to, over all their stretches.
    fn largest_sum(self, values: &[Cycle]) -> Cycle {
        let total: Cycle = values.iter().sum();
        // Whatever a further operation is charged, the charges come to at most the bubbles' worth.
        let at_price = |price: f64| {
            let (mut ending_here, mut best) = (0f64, 0f64);
            for &value in values.iter().chain(values) {
                ending_here = (ending_here + value as f64 - price).max(0.0);
                best = best.max(ending_here);
            }
            let further = self.slots as f64 * best + price * self.bubble_cycles as f64;
            (self.slots * total).saturating_add(further.ceil() as Cycle)
        };
        let shared = PRICES_TRIED.map(|price| at_price(price * total as f64 / values.len() as f64));
        shared.into_iter().fold(self.slots * largest_stretch(values, self.stretch), Cycle::min)
    }
}

/// The sum of as many of the largest as there are `beats`, out of so many copies of them.
pub(super) fn widest_of_copies(mut beats: Vec<Cycle>, copies: Cycle) -> Cycle {
    beats.sort_unstable();
    let mut wanted = beats.len() as Cycle;
    let take = |beats: &Cycle| {
        let taken = wanted.min(copies);
        wanted -= taken;
        taken * beats
    };
    beats.iter().rev().map(take).sum()
}

/// The most consecutive values, going round, whose sum is at most `limit`. None is 0.
fn most_within(values: &[Cycle], limit: Cycle) -> Cycle {
    let total: Cycle = values.iter().sum();
    let (mut end, mut sum, mut most) = (0, 0, 0);
    for (start, first) in values.iter().enumerate() {
        while end <= start || sum <= limit % total {
            sum += values[end % values.len()];
            end += 1;
        }
        most = most.max(end - start - 1);
        sum -= first;
    }
    limit / total * values.len() as Cycle + most as Cycle
}

/// The largest sum of `length` consecutive values, going round.
fn largest_stretch(values: &[Cycle], length: Cycle) -> Cycle {
    let (turns, rest) = (length / values.len() as Cycle, (length % values.len() as Cycle) as usize);
    let mut sum: Cycle = values[..rest].iter().sum();
    let slide = |(leaving, entering): (&Cycle, &Cycle)| {
        sum = sum + entering - leaving;
        sum
    };
    let partial = values.iter().zip(values.iter().cycle().skip(rest)).map(slide).max();
    turns * values.iter().sum::<Cycle>() + partial.unwrap_or(0)
}
