//! What each package carries once it is apart from the repository.

use std::path::Path;
use std::process::Command;

#[test]
fn every_package_has_the_licence_and_a_readme_whose_links_stay_inside_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read =
        |path: &Path| std::fs::read_to_string(path).unwrap_or_else(|_| panic!("no {path:?}"));
    let folders = root.join("crates").read_dir().unwrap().map(|it| it.unwrap().path());
    for package in folders.filter(|it| it.join("Cargo.toml").exists()).chain([root.into()]) {
        assert_eq!(read(&package.join("LICENSE")), read(&root.join("LICENSE")));
        let manifest = read(&package.join("Cargo.toml"));
        let named =
            manifest.lines().find_map(|it| it.strip_prefix("readme = \"")?.strip_suffix('"'));
        let readme = read(&package.join(named.unwrap_or("README.md")));
        for link in readme.split("](").skip(1) {
            assert!(
                link.starts_with("LICENSE)") || link.starts_with("https://"),
                "{package:?}: {link}"
            );
        }
    }
}

#[test]
fn the_notice_of_the_embedded_font_is_in_the_binary() {
    let shown = Command::new(env!("CARGO_BIN_EXE_specsc")).args(["show", "font-license"]).output();
    let notice = String::from_utf8(shown.unwrap().stdout).unwrap();
    assert!(
        notice.contains("(c) 2003 by Bitstream") && notice.contains("(c) 2006 by Tavmjong Bah")
    );
}

/// Git for Windows converts line ends unless the repository says otherwise.
#[test]
fn a_checkout_that_asks_for_crlf_gets_the_scripts_with_lf() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    if !root.join(".git").exists() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let scripts = ["crates/rtl/src/synth/synth.ys", "reports/make.sh"];
    let mut git = Command::new("git");
    git.current_dir(root).args(["-c", "core.autocrlf=true", "checkout-index"]);
    let prefix = format!("--prefix={}/", folder.path().display());
    assert!(git.arg(prefix).args(scripts).status().unwrap().success());
    for script in scripts {
        let text = std::fs::read_to_string(folder.path().join(script)).unwrap();
        assert!(text.contains('\n') && !text.contains('\r'), "{script}");
    }
}
