//! The pages, in a real browser.
#![cfg(unix)]

mod browser;
mod common;

use browser::Browser;
use common::{Scratch, has_tools};
use serde_json::Value;

const SCREENS: [(u32, &str); 3] = [(1280, "screen"), (360, "screen"), (720, "print")];

/// Every fault of a page, and what `inspect.js` saw.
fn inspect(
    browser: &mut Browser,
    scratch: &Scratch,
    folder: &str,
    (width, media): (u32, &str),
) -> (Vec<String>, Value) {
    browser.open(&scratch.path(&format!("{folder}/index.html")), width, media);
    let seen = browser.evaluate(include_str!("browser/inspect.js"));
    let layout = seen["faults"].as_array().unwrap().iter().map(Value::to_string);
    (layout.chain(browser.complaints()).collect(), seen)
}

#[test]
fn every_page_is_quiet_and_legible_on_wide_and_narrow_screens() {
    if !has_tools("the pages in a browser", &["chromium"]) {
        return;
    }
    let scratch = Scratch::new();
    let names = ["<script>", "=1+1", "a,\"b\"", &"W".repeat(120)];
    for (index, name) in names.iter().enumerate() {
        let schedule = format!("name: '{name}'\nleaves: [R0, R1]\nspeculation: {{nodes: all}}\n");
        scratch.write(&format!("{index}.yaml"), schedule);
    }
    scratch.run("report --n 1024 --frames 128 --out default");
    scratch.run(
        "report --n 64 --frames 64 --set 'name=</svg><script>' --set main.pipeline_depth=3 \
         --set main.chaining=true --set main.pes=4 --schedule 0.yaml --schedule 1.yaml \
         --schedule 2.yaml --schedule 3.yaml --out names",
    );
    scratch.run(
        "report --n 256 --frames 64 --ebn0 1:1:4 --model interleaved --model streaming \
         --model mixed-pool --model tree --out models",
    );
    scratch.run("paper --frames 16 --max-frames 64 --out paper");
    scratch.write(
        "study.yaml",
        "codes: {n: 128}\nebn0: [1, 3]\nframes: 64\nmodels: [semi-parallel-16, rtl-64]\n\
         schedules: [sc, spec-sc, 0.yaml, 3.yaml]\nvary: {main.pes: 1:x4:64, main.pipeline_depth: 1:3}\n",
    );
    scratch.run("sweep study.yaml --out sweep");
    scratch.run(
        "report --n 256 --frames 64 --model semi-parallel-64 --model fully-parallel --out two",
    );
    let mut browser = Browser::start();
    for folder in ["default", "two"] {
        browser.open(&scratch.path(&format!("{folder}/index.html")), 1280, "screen");
        let opening = browser.evaluate(
            "[...document.querySelectorAll('figure, table')].filter((it) => it.checkVisibility())\
             .map((it) => it.getBoundingClientRect().bottom)",
        );
        let bottoms: Vec<f64> = serde_json::from_value(opening).unwrap();
        assert!(bottoms.len() == 5 && bottoms.iter().all(|&it| it <= 2.0 * 900.0), "{bottoms:?}");
    }
    for folder in ["default", "names", "models", "paper", "sweep"] {
        let files = std::fs::read_dir(scratch.path(folder)).unwrap().map(|it| it.unwrap().path());
        let figures = files.filter(|path| path.extension().is_some_and(|it| it == "svg")).count();
        assert!(figures >= 12, "{folder} has {figures} figures");
        for screen in SCREENS {
            let (faults, seen) = inspect(&mut browser, &scratch, folder, screen);
            assert!(faults.is_empty(), "{folder} at {screen:?}: {faults:#?}");
            assert_eq!(seen["figures"], figures, "{folder}");
            let text = seen["text"].as_str().unwrap();
            assert!(folder != "names" || names.iter().all(|name| text.contains(name)), "{text}");
        }
    }

    // Each point of a sweep names its design, and a table sorts by number, up and then down.
    browser.open(&scratch.path("sweep/index.html"), 1280, "screen");
    let tip = browser.evaluate("document.querySelector('.tips title').textContent");
    assert!(tip.as_str().unwrap().contains("sc on "), "{tip}");
    browser.open(&scratch.path("default/index.html"), 1280, "screen");
    let sort_by_cycles = "document.querySelectorAll('th button')[1].click(); \
        [...document.querySelector('tbody').rows].map((row) => Number(row.cells[1].textContent))";
    let mut sorted =
        || serde_json::from_value::<Vec<f64>>(browser.evaluate(sort_by_cycles)).unwrap();
    let (rising, falling) = (sorted(), sorted());
    // Plain SC takes 2N + (N/P)·log2(N/4P) cycles, which as text would not come last.
    assert!(rising.is_sorted() && rising.len() == 8 && rising[7] == 2080.0, "{rising:?}");
    assert!(falling.iter().rev().eq(&rising), "{falling:?}");

    // The checks above can fail.
    let label = "<text x='5' y='9' font-size='6'>a long label</text>";
    let page = format!(
        "<script>console.error(1)</script><img src='missing.png'><p style='width:9999px'>.</p>\
         <figure></figure><figure><svg width='20'>{}{label}{label}</svg></figure>",
        "<rect/>".repeat(4)
    );
    scratch.write("faulty/index.html", page);
    let faults = inspect(&mut browser, &scratch, "faulty", SCREENS[1]).0.join("\n");
    for fault in [
        "console:",
        "request:",
        "sideways",
        "script",
        "not drawn",
        "cut off",
        "too small",
        "overlap",
    ] {
        assert!(faults.contains(fault), "no `{fault}` in {faults}");
    }
}
