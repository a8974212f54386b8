//! What each package carries once it is apart from the repository.

use std::path::Path;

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
