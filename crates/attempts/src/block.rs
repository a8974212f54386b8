//! The further attempts at a block of frames. Only frames that failed are decoded again, and their
//! attempts share the lanes of a vector.

use std::collections::VecDeque;

use specsc_link::Check;

use crate::passes::{Job, Pass, VectorPasses};
use crate::strategy::{Likeliest, Strategy};
use crate::{Attempt, Kind, Tried};

/// A vector costs the same whether its lanes are full or not. So a few open frames each get several
/// attempts at once, though some will prove needless.
const LANES_TO_FILL: usize = 8;

/// The attempts at one frame, after its first pass.
#[derive(Debug, Clone, Default)]
pub struct FrameAttempts {
    pub further: Vec<Made>,
    /// How many of them it takes to end the frame. The others can only have run ahead.
    pub needed: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Made {
    pub attempt: Attempt,
    /// It could only be chosen once all before it had failed.
    pub waits: bool,
    /// By `CheckId`: whether the check accepts in this attempt. Empty where none does.
    pub accepted: Vec<bool>,
}

/// The attempts that hardware may have started beyond the one that ends a frame.
#[derive(Debug, Clone, Copy, Default)]
pub struct RunAhead {
    pub attempts: usize,
    /// Whether their timing depends on their values, so that they must be decoded too.
    pub has_checks: bool,
}

struct OpenFrame<'a> {
    lane: usize,
    llrs: &'a [f32],
    kind: Box<dyn Kind>,
    /// Chosen, and not yet decoded.
    chosen: VecDeque<Made>,
    failed: Vec<Tried>,
    made: Vec<Made>,
    /// How many attempts it took to pass.
    passed_after: Option<usize>,
    codeword: Vec<bool>,
    likeliest: Option<Likeliest>,
    is_exhausted: bool,
}

impl Strategy {
    /// `llrs` has a row of N for each of up to 64 frames. `codewords` has their first passes' words,
    /// with one bit a frame, and gets their answers. With no `check`, only a kind
    /// that keeps the most likely word goes on, and makes all its attempts.
    pub fn decode_block(
        &self,
        passes: &mut VectorPasses<'_>,
        llrs: &[f32],
        codewords: &mut [u64],
        check: Option<&Check>,
        ahead: RunAhead,
    ) -> Vec<FrameAttempts> {
        let rows = llrs.chunks_exact(codewords.len()).enumerate();
        let mut attempts = vec![FrameAttempts::default(); rows.len()];
        let passing = match check {
            Some(check) => check.passing(codewords),
            None if self.start().keeps_most_likely() => 0,
            None => u64::MAX,
        };
        let has_passed = |lane: usize| passing >> lane & 1 == 1;
        let runs_ahead = ahead.attempts > 0 && !self.start().reads_first_pass();
        let rows = rows.filter(|&(lane, _)| runs_ahead || !has_passed(lane));
        let mut open: Vec<OpenFrame<'_>> =
            rows.map(|(lane, llrs)| self.open(lane, llrs, codewords, has_passed(lane))).collect();

        let mut surveyed: Vec<_> =
            open.iter_mut().filter(|frame| frame.kind.reads_first_pass()).collect();
        let survey = |llrs| Job { llrs, attempt: Attempt::default().reading_decisions() };
        let surveys =
            passes.run(&surveyed.iter().map(|frame| survey(frame.llrs)).collect::<Vec<_>>());
        surveyed.iter_mut().zip(surveys).for_each(|(frame, pass)| frame.failed.push(pass.tried));
        open.iter_mut().for_each(|frame| frame.choose(self.most_further));

        while self.advance(&mut open, passes, check, ahead) {}
        for mut frame in open {
            let needed = frame.passed_after.unwrap_or(frame.made.len());
            frame.made.extend(frame.chosen);
            frame.made.truncate(needed + ahead.attempts);
            let likeliest = frame.likeliest.filter(|_| frame.passed_after.is_none());
            let answer = likeliest.map_or(frame.codeword, |likeliest| likeliest.codeword);
            for (lanes, bit) in codewords.iter_mut().zip(answer) {
                *lanes = *lanes & !(1 << frame.lane) | u64::from(bit) << frame.lane;
            }
            attempts[frame.lane] = FrameAttempts { further: frame.made, needed };
        }
        attempts
    }

    fn open<'a>(
        &self,
        lane: usize,
        llrs: &'a [f32],
        codewords: &[u64],
        has_passed: bool,
    ) -> OpenFrame<'a> {
        let kind = self.start();
        // A frame that has passed keeps the word that is in place.
        let codewords = if has_passed { &[] } else { codewords };
        let codeword: Vec<bool> = codewords.iter().map(|lanes| lanes >> lane & 1 == 1).collect();
        let mut likeliest =
            (kind.keeps_most_likely() && !has_passed).then(|| Likeliest::new(self.precision, llrs));
        likeliest.iter_mut().for_each(|likeliest| likeliest.offer(&codeword));
        OpenFrame {
            lane,
            llrs,
            kind,
            chosen: VecDeque::new(),
            failed: Vec::new(),
            made: Vec::new(),
            passed_after: has_passed.then_some(0),
            codeword,
            likeliest,
            is_exhausted: false,
        }
    }

    /// Decodes the next attempts of every frame. Returns false if there were none.
    fn advance(
        &self,
        open: &mut [OpenFrame<'_>],
        passes: &mut VectorPasses<'_>,
        check: Option<&Check>,
        ahead: RunAhead,
    ) -> bool {
        let failing =
            open.iter().filter(|frame| frame.passed_after.is_none() && !frame.is_exhausted);
        let share = (LANES_TO_FILL / failing.count().max(1)).max(1);
        let (mut jobs, mut owners) = (Vec::new(), Vec::new());
        for (index, frame) in open.iter().enumerate() {
            let wanted =
                if frame.passed_after.is_none() { share } else { frame.wants_more(ahead).into() };
            for chosen in frame.chosen.iter().take(wanted) {
                jobs.push(Job { llrs: frame.llrs, attempt: chosen.attempt.clone() });
                owners.push(index);
            }
        }
        passes.run_each(&jobs, &mut |job, pass| {
            let frame = &mut open[owners[job]];
            if frame.wants_more(ahead) {
                frame.take(pass(), check);
            }
        });
        let has_failed_all = |frame: &&mut OpenFrame<'_>| {
            frame.passed_after.is_none() && frame.chosen.is_empty() && !frame.is_exhausted
        };
        open.iter_mut().filter(has_failed_all).for_each(|frame| frame.choose(self.most_further));
        !jobs.is_empty()
    }
}

impl OpenFrame<'_> {
    fn wants_more(&self, ahead: RunAhead) -> bool {
        let ran_ahead = |needed| ahead.has_checks && self.made.len() < needed + ahead.attempts;
        self.passed_after.is_none_or(ran_ahead)
    }

    fn choose(&mut self, most_further: usize) {
        let (left, failed) = (most_further - self.made.len(), std::mem::take(&mut self.failed));
        let attempts = if left == 0 { Vec::new() } else { self.kind.next(self.llrs, &failed) };
        let made = |(index, attempt)| Made {
            attempt,
            waits: index == 0 && !failed.is_empty(),
            accepted: Vec::new(),
        };
        self.chosen.extend(attempts.into_iter().take(left).enumerate().map(made));
        self.is_exhausted = self.chosen.is_empty();
    }

    fn take(&mut self, Pass { tried, accepted }: Pass, check: Option<&Check>) {
        self.made.extend(self.chosen.pop_front().map(|chosen| Made { accepted, ..chosen }));
        if self.passed_after.is_some() {
            return;
        }
        if check.is_some_and(|check| check.passes(&tried.codeword)) {
            self.passed_after = Some(self.made.len());
        }
        self.likeliest.iter_mut().for_each(|likeliest| likeliest.offer(&tried.codeword));
        self.codeword.clone_from(&tried.codeword);
        self.failed.push(tried);
    }
}
