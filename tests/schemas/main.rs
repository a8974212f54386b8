//! The schemas and the program take the same files, by the verdict of Python's `jsonschema`.

#[path = "../common/mod.rs"]
mod common;

use std::process::Command;

use common::{Scratch, has_python_modules, repository};
use serde_json::{Value, json};
use specsc_arch::{Described, Description, Model, Schedule};
use specsc_files::yaml::Document;

fn python(arguments: &[&str], input: &Value) -> Vec<Value> {
    let scratch = Scratch::new();
    let input =
        std::fs::File::open(scratch.write("input", input.to_string()).path("input")).unwrap();
    let output = Command::new("python3")
        .args(arguments)
        .current_dir(repository())
        .stdin(input)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect()
}

fn schema(kind: &str) -> Value {
    serde_json::from_str(&Scratch::new().run(&format!("schema {kind}"))).unwrap()
}

fn verdicts(kind: &str, documents: &[Value]) -> Vec<Value> {
    let script = "import json, sys, jsonschema\n\
        schema, documents = json.load(sys.stdin)\n\
        for it in documents: print(json.dumps(jsonschema.Draft202012Validator(schema).is_valid(it)))";
    python(&["-c", script], &json!([schema(kind), documents]))
}

fn yaml(path: &std::path::Path) -> Value {
    Document::read(&repository().join(path)).unwrap().parse().unwrap()
}

fn agree_on_every_key<T: Description>(kind: &str) {
    if !has_python_modules("the test of the schemas", "jsonschema") {
        return;
    }
    let given = yaml("tests/schemas/bases.yaml".as_ref());
    let read = |it: &Value| Described::<T>::parse(Document::new("x", &it.to_string())).map(drop);
    given[kind].as_array().unwrap().iter().for_each(|base| read(base).unwrap());
    let (mut differences, mut counts) = (Vec::new(), [0; 2]);
    for line in
        python(&["tests/schemas/cases.py"], &json!({"schema": schema(kind), "bases": given[kind]}))
    {
        let (case, documents) =
            (line["case"].as_str().unwrap(), line["documents"].as_array().unwrap());
        if given["skipped"].as_array().unwrap().iter().any(|it| case.contains(it.as_str().unwrap()))
        {
            continue;
        }
        let is_taken = documents.iter().any(|it| read(it).is_ok());
        counts[usize::from(is_taken)] += 1;
        if line["valid"] != is_taken {
            let verdict =
                read(&documents[0]).map_or_else(|error| error.cause, |()| "takes it".into());
            differences.push(format!(
                "{case}: the schema says {}, and the program: {verdict}",
                line["valid"]
            ));
        }
    }
    assert!(
        differences.is_empty(),
        "see crates/cli/commands/schema/limits.rs\n{}",
        differences.join("\n")
    );
    assert!(counts.iter().all(|&count| count > 30), "{counts:?} refused and taken");
}

#[test]
fn every_key_of_a_model_agrees() {
    agree_on_every_key::<Model>("model");
}

#[test]
fn every_key_of_a_schedule_agrees() {
    agree_on_every_key::<Schedule>("schedule");
}

#[test]
fn studies_agree() {
    if !has_python_modules("the test of the schemas", "jsonschema") {
        return;
    }
    let cases = [
        (
            json!({"codes": {"n": 32, "construction": "PW"}, "frames": "1e2", "minimize": "CYCLES-MEAN"}),
            true,
        ),
        (json!({"constraints": {"FER": {"max": 1}}}), true),
        (json!({"codes": {"n": 24}}), false),
        (json!({"codes": {"n": 32, "k": 0}}), false),
        (json!({"codes": {"n": 32, "design_ebn0": 101}}), false),
        (json!({"frames": 0}), false),
    ];
    let whole = |keys: &Value| {
        let mut study = json!({"codes": {"n": 32}, "frames": 64, "models": "semi-parallel-16", "schedules": "sc"});
        study.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
        study
    };
    let studies: Vec<Value> = cases.iter().map(|(keys, _)| whole(keys)).collect();
    for ((study, (_, is_taken)), verdict) in
        studies.iter().zip(&cases).zip(verdicts("study", &studies))
    {
        assert_eq!(verdict, *is_taken, "{study}");
        Scratch::new()
            .write("s.yaml", study.to_string())
            .expect(if *is_taken { 0 } else { 2 }, "sweep s.yaml --out out");
    }
}

#[test]
fn the_shipped_files_are_valid() {
    if !has_python_modules("the test of the schemas", "jsonschema") {
        return;
    }
    for (kind, folder) in [
        ("model", "models"),
        ("schedule", "schedules"),
        ("study", "studies"),
        ("target", "crates/arch/targets"),
    ] {
        let paths = repository().join(folder).read_dir().unwrap().map(|it| it.unwrap().path());
        let paths: Vec<_> =
            paths.filter(|it| it.extension().is_some_and(|it| it == "yaml")).collect();
        let documents: Vec<Value> = paths.iter().map(|path| yaml(path)).collect();
        for (path, verdict) in paths.iter().zip(verdicts(kind, &documents)) {
            assert_eq!(verdict, true, "{}", path.display());
        }
    }
}
