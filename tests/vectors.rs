mod common;

use common::{Scratch, csv_rows, repository};

#[test]
fn every_vector_matches_exactly() {
    let folders = std::fs::read_dir(repository().join("tests/vectors")).unwrap();
    let folders: Vec<_> =
        folders.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert_eq!(folders.len(), 36);
    for folder in folders {
        let scratch = Scratch::new();
        for name in ["code.txt", "llr.csv", "model.yaml", "schedule.yaml", "expected.csv"] {
            scratch.write(name, std::fs::read(folder.join(name)).unwrap());
        }
        let result = scratch.json(
            "run --code code.txt --code-format info-mask --llr llr.csv --model model.yaml \
             --schedule schedule.yaml --per-frame out.csv",
        );
        assert_eq!(result["results"][0]["mismatched_frames"], 0);
        assert!(result["results"][0]["frame_errors"].is_null());
        let (ours, expected) =
            (csv_rows(&scratch.read("out.csv")), csv_rows(&scratch.read("expected.csv")));
        assert_eq!(ours.len(), expected.len());
        for (ours, expected) in ours.iter().zip(&expected) {
            for (column, cell) in expected.iter().filter(|(_, cell)| !cell.is_empty()) {
                assert_eq!(
                    &ours[column],
                    cell,
                    "{}, frame {}, {column}",
                    folder.display(),
                    expected["frame"]
                );
            }
        }
    }
}
