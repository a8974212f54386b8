//! Figures and tables for papers: their sizes, their fonts, and LaTeX that compiles.

mod common;

use std::process::Command;

use common::{Scratch, has_tools};

/// What LaTeX would read as commands, with a letter that it cannot set.
const NAME: &str = r"\input{x}_5% & #1 $a$ ~^ [é]--中";

fn swept(flags: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("own.yaml", format!("name: '{NAME}'\nleaves: [R0, R1]\n")).write(
        "study.yaml",
        "codes: {n: 64}\nframes: 64\nmodels: semi-parallel-16\nschedules: [spec-sc, spec-nodes, own.yaml]\n\
         vary: {main.pipeline_depth: 1:3}\nplots: {x: main.pipeline_depth, y: [latency_ns, fer]}\n",
    );
    scratch.run(&format!("sweep study.yaml --out out {flags}"));
    scratch
}

fn tool(scratch: &Scratch, line: &str) -> String {
    let words = shlex::split(line).unwrap();
    let output =
        Command::new(&words[0]).args(&words[1..]).current_dir(scratch.path("")).output().unwrap();
    let [said, complaints] =
        [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    assert!(output.status.success() && !complaints.contains("Error"), "{line}: {said}{complaints}");
    said
}

const FIGURE: &str = "out/latency-by-main.pipeline_depth";

#[test]
fn a_figure_is_laid_out_for_its_width_with_text_of_eight_points() {
    let scratch = swept("");
    for (width, points) in [("column", 252.0), ("page", 515.52), ("127mm", 360.0)] {
        scratch.run(&format!("merge out --figure-width {width}"));
        let text = scratch.read(&format!("{FIGURE}.svg"));
        let svg = roxmltree::Document::parse(&text).unwrap();
        let attribute = |name| svg.root_element().attribute(name).unwrap();
        assert_eq!(attribute("width"), format!("{points}pt"));
        let units: f64 = attribute("viewBox").split(' ').nth(2).unwrap().parse().unwrap();
        assert!(
            (attribute("font-size").parse::<f64>().unwrap() * points / units - 8.0).abs() < 0.01
        );
        let label = svg
            .descendants()
            .find(|it| it.is_element() && it.text().map(str::trim) == Some("Mean latency (ns)"));
        assert!(label.unwrap().attribute("transform").unwrap().starts_with("rotate(-90"));
    }
    // These two both ask for circles, so in grey only a hollow one tells them apart.
    let svg = scratch.read(&format!("{FIGURE}.svg"));
    assert!(
        svg.contains("fill=\"#D55E00\" stroke=\"#D55E00\"")
            && svg.contains("fill=\"#FFFFFF\" stroke=\"#009E73\"")
    );
    // A later run keeps the choice, so that no file goes stale.
    scratch.run("sweep study.yaml --out out");
    assert_eq!(scratch.read(&format!("{FIGURE}.svg")), svg);
    scratch.refuses("merge out --figure-width 3.5", &["--figure-width", "88mm"]);
    scratch.refuses("merge out --figure-format eps", &["--figure-format", "pgfplots"]);
}

#[test]
fn a_pdf_embeds_its_font_and_a_png_has_300_dots_an_inch() {
    let scratch = swept("--figure-width column --figure-format pdf,png");
    let png = std::fs::read(scratch.path(&format!("{FIGURE}.png"))).unwrap();
    assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &1050u32.to_be_bytes()[..]));
    if !has_tools("reading a PDF", &["pdffonts", "pdfinfo", "pdftotext"]) {
        return;
    }
    assert!(tool(&scratch, &format!("pdfinfo {FIGURE}.pdf")).contains(" 252 x "));
    let fonts = tool(&scratch, &format!("pdffonts {FIGURE}.pdf"));
    assert!(fonts.lines().count() == 3 && fonts.contains("yes yes yes"), "{fonts}");
    let text = tool(&scratch, &format!("pdftotext {FIGURE}.pdf -"));
    assert!(text.contains(NAME) && text.contains("Mean latency (ns)"), "{text}");
}

#[test]
fn figures_and_tables_compile_in_a_column_and_names_stay_text() {
    if !has_tools("compiling LaTeX", &["pdflatex", "pdftotext"]) {
        return;
    }
    let scratch = swept("--figure-width column --figure-format pgfplots --figure-format pdf");
    scratch.run("trace --n 16 --schedule own.yaml --figure-width column --out frame.tex");
    let inputs = [FIGURE, "out/fer-by-main.pipeline_depth", "out/table-summary", "frame"];
    let inputs = inputs.map(|file| format!("\\noindent\\input{{{file}.tex}}\\par\n")).concat();
    scratch.write(
        "page.tex",
        format!(
            "\\documentclass[twocolumn]{{article}}\\usepackage{{graphicx,pgfplots}}\n\
             \\setlength{{\\textwidth}}{{516pt}}\\setlength{{\\columnsep}}{{12pt}}\n\
             \\begin{{document}}\n{inputs}\\noindent\\includegraphics[width=\\linewidth]{{{FIGURE}.pdf}}\n\
             \\end{{document}}\n"
        ),
    );
    let log = tool(
        &scratch,
        "pdflatex -halt-on-error -interaction=nonstopmode -no-shell-escape page.tex",
    );
    assert!(!log.contains("Overfull \\hbox"), "{log}");
    let text = tool(&scratch, "pdftotext -raw page.pdf -");
    assert_eq!(text.matches("5% & #1 $a$").count(), 5, "{text}");
    assert_eq!(text.matches("(U+4E2D)").count(), 4, "{text}");
}

#[test]
fn a_trace_is_written_in_the_format_that_its_ending_names_or_refused() {
    let scratch = Scratch::new();
    let trace = |flags: &str| format!("trace --n 16 --frame 0 {flags}");
    let start = |name: &str| std::fs::read(scratch.path(name)).unwrap()[..4].to_vec();
    scratch.run(&trace("--out a.PDF"));
    scratch.run(&trace("--out b.svg --figure-format pdf"));
    assert_eq!([start("a.PDF"), start("b.pdf"), start("b.svg")], [b"%PDF", b"%PDF", b"<svg"]);
    assert!(scratch.run(&trace("--figure-format pgfplots")).contains("\\begin{tikzpicture}"));
    scratch.refuses(&trace("--out c.xlsx"), &["c.xlsx", ".pdf"]);
    scratch.refuses(&trace("--format text --out c.pdf"), &["c.pdf", "another format"]);
    scratch.refuses(&trace("--figure-format pdf,png"), &["--figure-format", "beside"]);
    scratch.refuses(&trace("--format vcd --figure-width column"), &["--figure-width"]);
    scratch.refuses(&trace("--out ."), &["is a folder"]);
}

#[test]
fn no_command_writes_its_page_into_the_folder_of_another() {
    let scratch = swept("");
    let results = scratch.read("out/results.json");
    scratch.run("report --n 8 --frames 8 --schedule sc --figure-format pgfplots --out report");
    assert!(scratch.read("report/table-summary.tex").contains("\\begin{tabular}"));
    assert!(scratch.read("report/README.md").contains("--figure-format pgfplots"));
    for (command, owner) in [
        ("report --out out", "sweep"),
        ("paper --out out", "sweep"),
        ("paper --out report", "report"),
        ("sweep study.yaml --out report", "report"),
    ] {
        scratch.refuses(command, &[&format!("holds the results of `specsc {owner}`")]);
    }
    assert_eq!(scratch.read("out/results.json"), results);
}
