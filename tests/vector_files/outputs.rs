use crate::common::Scratch;
use crate::{assert_says, inputs};

/// Were an output checked only after the work, these would not end.
const ENDLESS: [&str; 2] = ["run --n 32 --frames 1e13", "ber --n 32 --frames 1e13"];

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_work() {
    let scratch = inputs();
    scratch.write("folder/file", "");
    let others = [
        "code",
        "compile",
        "encode --n 32 --bits payload.txt",
        "decode --n 32 --llr llr.csv",
        "trace --n 32 --frames 1e13",
        "tune --n 32",
    ];
    let mut flags: Vec<String> =
        ENDLESS.iter().chain(&others).map(|it| format!("{it} --out")).collect();
    flags.push(format!("{} --per-frame", ENDLESS[0]));
    for flag in flags {
        scratch.refuses(&format!("{flag} folder"), &["folder: is a folder"]);
        scratch.refuses(&format!("{flag} folder/file/x"), &["is not a folder"]);
        for name in [if flag.starts_with("trace") { "t.eps" } else { "t.pdf" }, "res.XLSX"] {
            scratch.refuses(&format!("{flag} {name}"), &[name, "cannot be written as"]);
        }
        if cfg!(target_os = "linux") {
            scratch.refuses(&format!("{flag} /proc/new/x"), &["/proc takes no new file"]);
        }
    }
    scratch.refuses(&format!("{} --per-frame dec.npy", ENDLESS[0]), &["specsc decode"]);
    scratch.run("run --n 32 --frames 64 --format json --out named.yaml");
    assert!(!scratch.path("t.pdf").exists());
}

#[test]
fn no_command_takes_the_folder_of_another() {
    let scratch = Scratch::new();
    scratch.write(
        "study.yaml",
        "codes: {n: 32}\nframes: 64\nmodels: semi-parallel-16\nschedules: sc\n",
    );
    let (sweep, report) =
        ("sweep study.yaml --out", "report --n 32 --frames 64 --schedule sc --out");
    scratch.run(&format!("{sweep} swept"));
    scratch.run(&format!("{report} reported"));
    let results = scratch.read("swept/results.json");
    for command in [report, "paper --out"] {
        scratch.refuses(&format!("{command} swept"), &["specsc sweep"]);
    }
    scratch.refuses("run --n 32 --out swept/results.json", &["belongs to a sweep"]);
    scratch.refuses("paper --out reported", &["specsc report"]);
    scratch.expect(2, &format!("{sweep} reported"));
    assert_eq!(scratch.read("swept/results.json"), results);
    scratch.run(&format!("{report} reported"));
}

#[test]
fn edited_verilog_is_replaced_and_kept() {
    let scratch = Scratch::new();
    scratch.run("rtl --n 32 --out out");
    let generated = scratch.read("out/specsc_decoder.v");
    for (edit, copy) in
        [("// one", "out/specsc_decoder.v.edited"), ("// two", "out/specsc_decoder.v.edited-2")]
    {
        scratch.write("out/specsc_decoder.v", format!("{generated}{edit}"));
        assert_says(&scratch.expect(0, "rtl --n 32 --out out").1, copy);
        assert_eq!(
            (scratch.read("out/specsc_decoder.v"), scratch.read(copy)),
            (generated.clone(), format!("{generated}{edit}"))
        );
    }
    assert!(!scratch.expect(0, "rtl --n 64 --out out").1.contains("edited"));
}

/// Sends Ctrl-C once the command has used a third of a second of CPU time.
#[cfg(target_os = "linux")]
fn interrupted(scratch: &Scratch, arguments: &str) -> (String, String) {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let mut command = scratch.command(arguments);
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let is_under_way = || {
        let status = std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        let fields: Vec<&str> = status.split(' ').collect();
        fields[2] == "Z" || fields[13].parse::<u32>().unwrap() > 33
    };
    while !is_under_way() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert_eq!(output.status.signal(), Some(2), "{stderr}");
    (stdout, stderr)
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_gives_the_finished_points_marked_as_partial() {
    let scratch = Scratch::new();
    let ber = "ber --n 32 --max-frames 1e13 --ebn0";
    let partial: serde_json::Value =
        serde_json::from_str(&interrupted(&scratch, &format!("{ber} 0,40,1 --format json")).0)
            .unwrap();
    assert_eq!(partial["results"], scratch.json(&format!("{ber} 0"))["results"]);
    assert!(partial["partial"] == true && partial["unfinished"][0]["ebn0_db"] == 40.0);
    assert_says(&interrupted(&scratch, &format!("{ber} 0,40")).0, "partial");

    interrupted(scratch.write("out.csv", "earlier"), &format!("{ber} 0,40 --out out.csv"));
    assert_eq!(crate::common::csv_rows(&scratch.read("out.csv"))[0]["partial"], "true");
    assert_eq!(scratch.read("out.csv.earlier"), "earlier");

    scratch.write("rows.partial.csv", "mine");
    scratch.write("rows.csv", "earlier").write("out.txt", "earlier");
    let told = interrupted(
        &scratch,
        "run --n 1024 --schedule spec-sc --frames 1e13 --per-frame rows.csv --out out.txt",
    )
    .1;
    assert_eq!(scratch.read("rows.partial.csv.earlier"), "mine");
    let frames = scratch.read("rows.partial.csv").lines().count() - 1;
    assert_says(&told, &format!("The unfinished point, after {frames} frames"));
    assert_eq!([scratch.read("rows.csv"), scratch.read("out.txt")], ["earlier"; 2]);
}

#[test]
fn a_small_count_of_errors_is_said_to_bias() {
    assert_says(&Scratch::new().expect(0, "ber --n 32 --min-errors 10").1, "biases the FER");
}
