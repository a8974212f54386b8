//! A folder that is written again loses no edit, and keeps nothing stale.

use crate::assert_says;
use crate::common::Scratch;

const STUDY: &str = "codes: {n: 32}\nebn0: 12\nframes: 64\nschedules: sc\n";
const SWEEP: &str = "sweep study.yaml --out out";

fn swept(more: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("study.yaml", format!("{STUDY}{more}")).run(SWEEP);
    scratch
}

fn edit(scratch: &Scratch, name: &str) -> String {
    let edited = scratch.read(name) + "# mine\n";
    scratch.write(name, &edited);
    edited
}

#[test]
fn a_winner_that_became_an_input_is_not_written_over() {
    let scratch = swept("models: [semi-parallel-16]\n");
    let mine = scratch
        .read("out/best-model.yaml")
        .replace("name: semi-parallel-16", "name: mine")
        .replace("pes: 16", "pes: 4");
    scratch.write("out/best-model.yaml", &mine);
    scratch
        .write("study.yaml", format!("{STUDY}models: [semi-parallel-16, out/best-model.yaml]\n"));
    scratch.refuses(SWEEP, &["best-model.yaml: is an input", "copy it"]);
    assert_eq!(scratch.read("out/best-model.yaml"), mine);
    scratch
        .write("mine.yaml", &mine)
        .write("study.yaml", format!("{STUDY}models: [semi-parallel-16, mine.yaml]\n"));
    assert_says(&scratch.expect(0, SWEEP).1, "best-model.yaml.edited");
    assert_eq!(scratch.read("out/best-model.yaml.edited"), mine);
    assert!(!scratch.expect(0, SWEEP).1.contains("edited"));
}

#[test]
fn every_edited_file_of_a_folder_is_kept() {
    let scratch = swept("models: [semi-parallel-16]\n");
    let report = "report --n 32 --frames 64 --schedule sc --out page";
    scratch.run(report);
    for (command, name) in [
        ("merge out", "out/results.csv"),
        ("merge out", "out/README.md"),
        (SWEEP, "out/best-schedule.yaml"),
        (report, "page/index.html"),
    ] {
        let (generated, edited) = (scratch.read(name), edit(&scratch, name));
        assert_says(&scratch.expect(0, command).1, &format!("{name} was edited"));
        assert_eq!(
            [scratch.read(name), scratch.read(&format!("{name}.edited"))],
            [generated, edited]
        );
    }
}

#[test]
fn a_removed_plot_takes_its_figures_along_and_an_empty_one_is_named() {
    let plots = |names: &[&str]| {
        let plot = |name| format!("  - {{name: {name}, x: main.pes, y: cycles_mean}}\n");
        let plots: String = names.iter().map(plot).collect();
        format!("models: [semi-parallel-16]\nvary: {{main.pes: [4, 8]}}\nplots:\n{plots}")
    };
    let scratch = swept(&plots(&["stays", "goes", "drawn-on"]));
    scratch.run(&format!("{SWEEP} --figure-format pgfplots"));
    let edited = edit(scratch.write("out/mine.svg", ""), "out/drawn-on.svg");
    let empty = "  - {name: none, x: main.pes, y: fer}\n";
    let told = scratch
        .write("study.yaml", format!("{STUDY}{}{empty}", plots(&["stays"])))
        .expect(0, SWEEP)
        .1;
    assert_says(&told, "warning: the plot `none` has no point to draw");
    let exists = |name: &str| scratch.path("out").join(name).exists();
    assert!(["stays.svg", "stays.tex", "mine.svg"].into_iter().all(exists));
    assert!(!["goes.svg", "goes.tex", "drawn-on.svg"].into_iter().any(exists));
    assert_eq!(scratch.read("out/drawn-on.svg.edited"), edited);
}

#[cfg(unix)]
#[test]
fn no_unfinished_file_stays() {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    use std::time::{Duration, SystemTime};

    let scratch = Scratch::new();
    let files = || scratch.path("").read_dir().unwrap().count();
    let mut decode = scratch.command("decode --n 4 --llr - --out out.txt");
    // A test that is run in the background ignores Ctrl-C, as its children then do.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    for signal in [2, 15].into_iter().filter(|signal| ignored.unwrap_or(0) >> (signal - 1) & 1 == 0)
    {
        let mut child = decode.stdin(Stdio::piped()).spawn().unwrap();
        let mut frames = child.stdin.take().unwrap();
        // More than a pipe holds, so that the command is under way.
        frames.write_all("1 -2 3 4\n".repeat(20_000).as_bytes()).unwrap();
        assert_eq!(files(), 1);
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
        assert_eq!((child.wait().unwrap().signal(), files()), (Some(signal), 0));
    }

    let last_week = SystemTime::now() - Duration::from_secs(7 * 24 * 3600);
    let [abandoned, in_use, recent] =
        ["a", "b", "c"].map(|name| scratch.path(&format!(".specsc-{name}.partial")));
    let [old, locked, _new] =
        [&abandoned, &in_use, &recent].map(|path| std::fs::File::create(path).unwrap());
    [&old, &locked].iter().for_each(|file| file.set_modified(last_week).unwrap());
    locked.lock().unwrap();
    scratch.run("code --n 8 --out mask.txt");
    assert_eq!([abandoned, in_use, recent].map(|path| path.exists()), [false, true, true]);
}
