//! Runs the commands of the README and the manual, and follows their links.

mod common;

use std::path::PathBuf;
use std::process::Command;

use common::{Scratch, repository};

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(repository().join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_in("docs").into_iter().chain([repository().join("README.md")]);
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// A block whose first line is `# file: NAME` is saved under that name. Each `specsc` line of an
/// `sh` block is run.
#[cfg(unix)]
#[test]
fn every_command_works() {
    let binary = PathBuf::from(env!("CARGO_BIN_EXE_specsc"));
    let search_path =
        format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut commands_run = 0;
    for (page, text) in pages() {
        let scratch = Scratch::new();
        for file in ["models", "schedules", "studies"].into_iter().flat_map(files_in) {
            scratch.write(
                file.strip_prefix(repository()).unwrap().to_str().unwrap(),
                std::fs::read(&file).unwrap(),
            );
        }
        for (language, body) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            if let Some((name, contents)) =
                body.strip_prefix("# file: ").and_then(|rest| rest.split_once('\n'))
            {
                scratch.write(name, contents);
            }
            for line in body
                .replace("\\\n", " ")
                .lines()
                .filter(|line| language == "sh" && line.starts_with("specsc "))
            {
                let output = Command::new("sh")
                    .args(["-c", line])
                    .env("PATH", &search_path)
                    .current_dir(scratch.path(""))
                    .output()
                    .unwrap();
                assert!(
                    output.status.success(),
                    "{}: {line}\n{}",
                    page.display(),
                    String::from_utf8_lossy(&output.stderr)
                );
                commands_run += 1;
            }
        }
    }
    assert!(commands_run > 20);
}

#[test]
fn every_link_leads_somewhere_and_the_readme_links_every_page() {
    let readme = std::fs::read_to_string(repository().join("README.md")).unwrap();
    for (page, text) in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("](docs/{name})")), "{name}");
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.contains("://"))
        {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            assert!(target.exists(), "{name}: {link}");
            let anchor = |heading: &str| {
                heading
                    .trim_start_matches('#')
                    .trim()
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace([',', '`', ':', '\'', '?'], "")
            };
            let has_section = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == section)
            };
            assert!(section.is_empty() || has_section(), "{name}: {link}");
        }
    }
}
