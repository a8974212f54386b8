"""Co-simulates the paper's code and the random configurations, and writes the agreement table."""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from configurations import POLICIES, configuration
from page import page
from runs import mismatches, run_configuration, run_paper, speculates_both_ways

LENGTHS = [32, 64, 128, 256, 512, 1024]
PAPER_SCHEDULES = ["spec-sc", "spec-sc-race", "spec-nodes"]
LEAST_SPECULATING = 40


def main() -> None:
    specsc = os.path.abspath(shutil.which(sys.argv[1]) or sys.argv[1])
    # The two counts are coprime, so each policy meets each length once.
    points = [configuration(seed, LENGTHS) for seed in range(len(POLICIES) * len(LENGTHS))]
    with ThreadPoolExecutor(int(os.environ.get("JOBS") or os.cpu_count() or 1)) as pool:
        paper_rows = pool.map(partial(run_paper, specsc), PAPER_SCHEDULES)
        runs = list(pool.map(partial(run_configuration, specsc), points))
        paper = list(paper_rows)
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "README.md").write_text(page(paper, runs), encoding="utf-8")

    rows = [run.row for run in runs]
    if any(map(mismatches, paper + rows)) or not all(run.lint_is_clean for run in runs):
        sys.exit("some configuration has a mismatch or a lint warning")
    if sum(map(speculates_both_ways, rows)) < LEAST_SPECULATING:
        sys.exit(f"speculation both succeeds and fails in fewer than {LEAST_SPECULATING} configurations")


if __name__ == "__main__":
    main()
