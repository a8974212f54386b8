"""Co-simulates the paper's code and the random configurations, and writes the agreement table."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from configurations import LEAVES, Configuration, Yaml, configuration

CONFIGURATIONS = 48
LENGTHS = [32, 64, 128, 256, 512, 1024]
FRAMES = 128
PAPER = (
    "--n 4096 --k 2048 --ebn0 2.5 --frames 1000 --seed 1 --model rtl-64"
    " --schedule spec-sc --schedule spec-sc-race --schedule spec-nodes"
)
MEASURES = ["cycles, simulator", "cycles, RTL", "accepted", "rejected", "mismatches"]


def cosim(specsc: str, arguments: str, folder: str) -> list[Yaml]:
    """A mismatch goes into the table; any other failure ends the run."""
    command = [specsc, "cosim", *arguments.split(), "--format", "json"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stderr, file=sys.stderr)
    if not done.stdout:
        sys.exit(f"specsc cosim {arguments} failed")
    rows: list[Yaml] = json.loads(done.stdout)["results"]
    return rows


def run_paper(specsc: str) -> list[Yaml]:
    with tempfile.TemporaryDirectory() as folder:
        return cosim(specsc, PAPER, folder)


def run_configuration(specsc: str, seed: int, point: Configuration) -> Yaml:
    code = f"--n {point.n} --k {point.k} --construction {point.construction}"
    if point.mask:
        code = "--code mask.txt --code-format info-mask"
    design = f"{code} --model model.yaml --schedule schedule.yaml"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mask.txt").write_text(point.mask)
        Path(folder, "model.yaml").write_text(json.dumps(point.model))
        Path(folder, "schedule.yaml").write_text(json.dumps(point.schedule))
        write = [specsc, "rtl", *design.split(), "--frames", "1", "--out", "."]
        subprocess.run(write, cwd=folder, capture_output=True, check=True)
        lint = ["verilator", "--lint-only", "-Wall", *map(str, Path(folder).glob("*.v"))]
        is_clean = subprocess.run(lint, check=False).returncode == 0
        frames = f"--ebn0 {point.ebn0_db} --frames {FRAMES} --seed {seed} --threads 1"
        [row] = cosim(specsc, f"{design} {frames}", folder)
    print(f"configuration {seed}: {mismatches(row)} mismatches", file=sys.stderr)
    return {**row, "lint_is_clean": is_clean}


def mismatches(row: Yaml) -> int:
    return sum(int(row[f"{kind}_mismatches"]) for kind in ("cycle", "word", "operation"))


def measures(row: Yaml) -> list[object]:
    means = [f"{row[key] / row['frames']:.2f}" for key in ("total_cycles", "total_rtl_cycles")]
    return [*means, row["accepted"], row["rejected"], mismatches(row)]


def describe_unit(unit: Yaml) -> str:
    marks = ("" if unit["fused"] else " c") + (" x" if "extra_cycles" in unit else "")
    return f"{unit['pes']}/{unit['pipeline_depth']}{marks}"


def describe(point: Configuration) -> list[object]:
    model, schedule = point.model, point.schedule
    leaves = {0: "none", len(LEAVES): "all"}.get(len(schedule["leaves"]), " ".join(schedule["leaves"]))
    side_work = [*schedule.get("speculation", {}).values(), *schedule.get("exits", {})]
    pool = model["speculative"]
    has_jobs = "speculation" in schedule or "parity" in side_work
    latencies = "/".join(str(model[f"{key}_cycles"]) for key in ("dispatch", "commit", "flush"))
    return [
        f"({point.n}, {point.k}) {point.construction}",
        point.ebn0_db,
        f"{model['llr']['channel_bits']}/{model['llr']['internal_bits']}",
        leaves + (", limited" if "leaf_limits" in schedule else ""),
        " ".join(side_work) or "none",
        describe_unit(model["main"]) + (" t" if "technology" in model else ""),
        f"{pool['units']} × {describe_unit(pool)}" if has_jobs else "none",
        latencies,
    ]


def table(headings: list[str], rows: list[list[object]]) -> str:
    lines = [list[object](headings), list[object](["---"] * len(headings)), *rows]
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)


def page(paper: list[Yaml], points: list[Configuration], rows: list[Yaml]) -> str:
    def total(key: str) -> str:
        return f"{sum(row[key] for row in paper + rows):,}"

    version = subprocess.run(["verilator", "--version"], capture_output=True, text=True, check=True)
    keys = ["seed", "code", "Eb/N0", "bits", "leaves", "side work", "main", "units", "latencies"]
    cells = [[seed, *describe(points[seed]), *measures(row)] for seed, row in enumerate(rows)]
    return f"""# The simulator against generated hardware

Of {total("frames")} frames, {total("cycle_mismatches")} differ in cycles, {total("word_mismatches")} in the codeword, \
and {total("operation_mismatches")} in the cycle or verdict of any of their {total("operations")} operations.

Cycles are means. `accepted` and `rejected` count the hardware's own verdicts on candidates and exits.
Made by `SPECSC=... reports/cosim/make.sh` with {" ".join(version.stdout.split()[:2])}.
[The hardware page](../../docs/hardware.md) describes the design and the comparison.

## The paper's code

```console
$ specsc cosim {PAPER}
```

{table(["schedule", "frames", *MEASURES], [[row["schedule"], row["frames"], *measures(row)] for row in paper])}

## Random configurations

{len(rows)} seeded configurations from [configurations.py](configurations.py), {FRAMES} frames each. \
{sum(bool(row["accepted"] + row["rejected"]) for row in rows)} have side work, and in \
{sum(bool(row["accepted"] and row["rejected"]) for row in rows)} it both succeeds and fails. \
{sum(row["lint_is_clean"] for row in rows)} pass `verilator --lint-only -Wall`.

`bits` is channel/internal, and `latencies` is dispatch/commit/flush cycles. A unit is PEs/pipeline depth, with `c` if
`combine` is not fused, `x` if it has `extra_cycles`, and `t` if `technology` adds cycles.

{table([*keys, *MEASURES], cells)}
"""


def main() -> None:
    specsc = os.path.abspath(shutil.which(sys.argv[1]) or sys.argv[1])
    points = [configuration(seed, LENGTHS) for seed in range(CONFIGURATIONS)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        paper = pool.submit(run_paper, specsc)
        rows = list(pool.map(run_configuration, [specsc] * len(points), range(len(points)), points))
    Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)
    Path(sys.argv[2], "README.md").write_text(page(paper.result(), points, rows), encoding="utf-8")
    if any(map(mismatches, paper.result() + rows)) or not all(row["lint_is_clean"] for row in rows):
        sys.exit("some configuration has a mismatch or a lint warning")


if __name__ == "__main__":
    main()
