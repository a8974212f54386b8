//! `run --advise`.

use specsc_explore::{Counting, Design, Experiment, Hooks};
use specsc_files::InputError;
use specsc_search::internal::{Advice, advice_csv, advice_json, advice_text, trials};

use crate::args::{OutputArgs, RunArgs};
use crate::builtin::DEFAULT_MODEL;
use crate::frames::Frames;
use crate::terminal::{self, Progress};

const MAX_DESIGNS: usize = 16;

pub fn advise(what: &RunArgs, output: &OutputArgs) -> anyhow::Result<()> {
    output.protect(&what.inputs())?;
    let refuse = |cause: String| Err(InputError::new("--advise", cause).into());
    let (code, asked) = what.prepare_with(&[DEFAULT_MODEL], &["fast-ssc"])?;
    let frames = match (what.llr.path(), &what.noise.points(asked.link())?[..]) {
        (Some(_), _) => Frames::File(&what.llr),
        (None, &[noise]) => Frames::Random { noise, count: what.frame_count() },
        (None, points) => return refuse(format!("takes one Eb/N0, not {}", points.len())),
    };
    let count = asked.designs().len();
    if count > MAX_DESIGNS {
        return refuse(format!(
            "takes up to {MAX_DESIGNS} pairs of model and schedule, not {count}"
        ));
    }
    let experiment = |designs: Vec<Design>| {
        Experiment::new(&code.code, &code.origin, designs, Counting::CyclesAndErrors)?
            .over(asked.link().clone())
    };
    let mut each: Vec<_> =
        asked.designs().iter().map(|design| trials(design, code.code.n())).collect();
    for own in &mut each {
        own.retain(|trial| experiment(vec![trial.design.clone()]).is_ok());
    }
    // One run of them all, so that a pipe is read once.
    let changed = each.iter().flatten().map(|trial| trial.design.clone());
    let all = experiment(asked.designs().iter().cloned().chain(changed).collect())?;
    let progress = Progress::new(what.llr.path().is_none().then(|| what.frame_count()));
    let advance = |frames: u64| progress.advance(frames);
    let results = frames.run(&all, &mut Hooks { progress: Some(&advance), each_frame: None })?;
    drop(progress);
    let mut tried = results[count..].iter();
    let advice: Vec<Advice> = (results.iter().zip(&each))
        .map(|(result, own)| Advice::new(&code.code, result, own.iter().zip(tried.by_ref())))
        .collect();
    let write: fn(&[Advice]) -> String = output.choose(advice_text, advice_json, advice_csv);
    Ok(terminal::deliver(output.out.as_deref(), write(&advice))?)
}
