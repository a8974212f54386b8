//! What 8 flips add to the time of `ber`, on one thread, where they give a frame error rate of 10⁻³.

use std::time::Instant;

use specsc::{Error, Request};

const ROUNDS: usize = 7;
/// Each round decodes this many LLRs.
const LLRS: usize = 1 << 26;

struct Case {
    n: usize,
    k: usize,
    crc: &'static str,
    ebn0_db: f64,
}

const CASES: [Case; 3] = [
    Case { n: 128, k: 75, crc: "crc11", ebn0_db: 4.1 },
    Case { n: 1024, k: 528, crc: "crc16", ebn0_db: 2.8 },
    Case { n: 4096, k: 2048, crc: "crc16", ebn0_db: 2.5 },
];

/// Seconds, and the frame error rate.
fn timed(request: &Request) -> Result<(f64, f64), Error> {
    let start = Instant::now();
    let fer = request.ber()?.results[0].fer;
    Ok((start.elapsed().as_secs_f64(), fer.map_or(0.0, |fer| fer.value)))
}

fn main() -> Result<(), Error> {
    println!(
        "| N | schedule | FER without | with 8 flips | time, with over without |\n|--:|---|--:|--:|--:|"
    );
    for (case, schedule) in CASES.iter().flat_map(|case| [(case, "sc"), (case, "fast-ssc")]) {
        let without = Request::new()
            .flag("n", case.n)
            .flag("k", case.k)
            .flag("crc", case.crc)
            .flag("ebn0", case.ebn0_db)
            .flag("schedule", schedule)
            .flag("frames", LLRS / case.n)
            .flag("threads", 1);
        let with = without.clone().flag("set", "attempts={kind: flip, count: 8}");
        // They take turns, and the least time of each is the one least disturbed.
        let mut least = [(f64::INFINITY, 0.0); 2];
        for _ in 0..ROUNDS {
            for (least, request) in least.iter_mut().zip([&without, &with]) {
                let (seconds, fer) = timed(request)?;
                *least = (seconds.min(least.0), fer);
            }
        }
        let [(plain_seconds, plain_fer), (seconds, fer)] = least;
        println!(
            "| {} | {schedule} | {plain_fer:.1e} | {fer:.1e} | {:.2} |",
            case.n,
            seconds / plain_seconds
        );
    }
    Ok(())
}
