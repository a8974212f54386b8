//! Attempts on the vector decoder, one in each lane, whichever frames they belong to.

use specsc_arch::Precision;
use specsc_compiler::{CheckId, Graph, NodeIndex, Tree};
use specsc_decoder::internal::{LeafLlrs, Tap};
use specsc_decoder::reference::Arithmetic;
use specsc_decoder::{BLOCK_FRAMES, Decoder, Workspace};

use crate::decisions::{add_decisions, flip_leaf, is_ignored};
use crate::steps::Steps;
use crate::{Attempt, Decision, Tried};

/// The vector decoder of a graph.
pub struct VectorPasses<'a> {
    pub decoder: &'a Decoder,
    pub graph: &'a Graph,
    /// The graph's place in the decoder, if the verdicts of its checks are wanted.
    pub verdicts: Option<usize>,
    pub precision: Precision,
    pub workspace: &'a mut Workspace,
}

/// An attempt at the frame that has these channel LLRs.
pub struct Job<'a> {
    pub llrs: &'a [f32],
    pub attempt: Attempt,
}

pub struct Pass {
    pub tried: Tried,
    /// By `CheckId`: whether the check accepts, and may. Empty where none does.
    pub accepted: Vec<bool>,
}

type Take<'a> = &'a mut dyn FnMut(usize, &mut dyn FnMut() -> Pass);

impl VectorPasses<'_> {
    /// One pass for each job, in order.
    pub fn run(&mut self, jobs: &[Job<'_>]) -> Vec<Pass> {
        let mut passes = Vec::with_capacity(jobs.len());
        self.run_each(jobs, &mut |_, pass| passes.push(pass()));
        passes
    }

    /// Gives `take` each job's index, in order, and a way to get its pass out of its lane.
    pub(crate) fn run_each(&mut self, jobs: &[Job<'_>], take: Take<'_>) {
        for (block, jobs) in jobs.chunks(BLOCK_FRAMES).enumerate() {
            self.run_block(jobs, &mut |lane, pass| take(block * BLOCK_FRAMES + lane, pass));
        }
    }

    fn run_block(&mut self, jobs: &[Job<'_>], take: Take<'_>) {
        let (graph, precision) = (self.graph, self.precision);
        let mut llrs = Vec::with_capacity(jobs.len() * graph.tree().code().n());
        jobs.iter().for_each(|job| llrs.extend_from_slice(&job.attempt.llrs(precision, job.llrs)));
        let mut tap = AtLeaves::new(graph.tree(), precision, jobs);
        let decoded = self.decoder.decode_tapped(&llrs, self.workspace, &mut tap);
        let steps = Steps::of(precision);
        let mut pass = |lane: usize| {
            let (attempt, mut decisions) =
                (jobs[lane].attempt.clone(), std::mem::take(&mut tap.decisions[lane]));
            decisions.iter_mut().for_each(|decision| decision.llr = steps.to_llr(decision.llr));
            let verdicts = self.verdicts.map_or(&[][..], |place| &decoded.verdicts(place).accepted);
            let accepts = |(id, lanes): (CheckId, &u64)| {
                lanes >> lane & 1 == 1 && !is_ignored(graph, id, &attempt)
            };
            let accepted = (0..).zip(verdicts).map(accepts).collect();
            let codeword = attempt.codeword(decoded.codeword(lane));
            Pass { tried: Tried { attempt, codeword, decisions }, accepted }
        };
        (0..jobs.len()).for_each(|lane| take(lane, &mut || pass(lane)));
    }
}

/// Takes a lane out of its vector where its attempt reads or flips a leaf.
struct AtLeaves<'a> {
    tree: &'a Tree,
    arithmetic: Arithmetic,
    jobs: &'a [Job<'a>],
    /// One bit a lane: those that read every leaf, and by node those that flip it.
    reading: u64,
    flipping: Vec<u64>,
    decisions: Vec<Vec<Decision>>,
    llrs: Vec<f64>,
    word: Vec<bool>,
}

impl<'a> AtLeaves<'a> {
    fn new(tree: &'a Tree, precision: Precision, jobs: &'a [Job<'a>]) -> Self {
        let (mut reading, mut flipping) = (0, vec![0; tree.nodes().len()]);
        for (lane, Job { attempt, .. }) in jobs.iter().enumerate() {
            reading |= u64::from(attempt.reads_decisions) << lane;
            for &flip in &attempt.flips {
                flipping[crate::decisions::leaf_at(tree, flip) as usize] |= 1 << lane;
            }
        }
        let room = |job: &Job<'_>| usize::from(job.attempt.reads_decisions) * tree.code().k();
        Self {
            tree,
            arithmetic: Arithmetic::of(precision),
            jobs,
            reading,
            flipping,
            decisions: jobs.iter().map(|job| Vec::with_capacity(room(job))).collect(),
            llrs: Vec::new(),
            word: Vec::new(),
        }
    }
}

impl Tap for AtLeaves<'_> {
    fn at_leaf(&mut self, leaf: NodeIndex, llrs: LeafLlrs<'_>, word: &mut [u64]) {
        let (tree, arithmetic) = (self.tree, self.arithmetic);
        let mut lanes =
            (self.reading | self.flipping[leaf as usize]) >> llrs.first_lane & llrs.live;
        while lanes != 0 && tree[leaf].info > 0 {
            let in_vector = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let lane = llrs.first_lane + in_vector;
            let attempt = &self.jobs[lane].attempt;
            llrs.read(in_vector, &mut self.llrs);
            self.word.clear();
            self.word.extend(word.iter().map(|bits| bits >> in_vector & 1 == 1));
            if attempt.reads_decisions {
                let decided = (&self.llrs[..], &self.word[..]);
                add_decisions(arithmetic, tree, leaf, decided, &mut self.decisions[lane]);
            }
            flip_leaf(arithmetic, tree, leaf, &self.llrs, &mut self.word, &attempt.flips);
            for (bits, &bit) in word.iter_mut().zip(&self.word) {
                *bits = *bits & !(1 << in_vector) | u64::from(bit) << in_vector;
            }
        }
    }
}
