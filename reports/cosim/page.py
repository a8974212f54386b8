"""The agreement table as Markdown."""

import subprocess
from collections import Counter

from configurations import LEAVES, Configuration, Yaml
from runs import FRAMES, PAPER, Run, mismatches, speculates_both_ways

LATENCIES = ["dispatch_cycles", "commit_cycles", "flush_cycles"]
MEASURES = ["cycles, simulator", "cycles, RTL", "candidates", "exits", "mismatches"]


def measures(row: Yaml) -> list[object]:
    totals = [row["total_cycles"], row["total_rtl_cycles"]]
    means = ["hangs" if total is None else f"{total / row['frames']:.2f}" for total in totals]
    verdicts = [
        "{accepted}/{rejected}".format(**row[check]) if any(row[check].values()) else ""
        for check in ("candidates", "exits")
    ]
    return [*means, *verdicts, mismatches(row)]


def side_work(point: Configuration) -> list[str]:
    return [*point.schedule.get("speculation", {}).values(), *point.schedule.get("exits", {})]


def has_jobs(point: Configuration) -> bool:
    return "speculation" in point.schedule or "parity" in side_work(point)


def describe_unit(unit: Yaml) -> str:
    marks = ("" if unit["fused"] else " c") + (" x" if "extra_cycles" in unit else "")
    return f"{unit['pes']}/{unit['pipeline_depth']}{marks}"


def describe(run: Run) -> list[object]:
    point, model = run.point, run.point.model
    leaves = [leaf for leaf in LEAVES if leaf in run.leaves]
    pool = model["speculative"]
    return [
        point.seed,
        f"({point.n}, {point.k}) {point.construction}",
        point.ebn0_db,
        f"{model['llr']['channel_bits']}/{model['llr']['internal_bits']}",
        "all" if leaves == LEAVES else " ".join(leaves) or "none",
        (" ".join(side_work(point)) or "none") + (", listed" if point.lists_nodes else ""),
        describe_unit(model["main"]) + (" t" if "technology" in model else ""),
        f"{pool['units']} × {describe_unit(pool)}" if has_jobs(point) else "",
        "/".join(str(model[key]) for key in LATENCIES),
    ]


def features(run: Run) -> dict[str, list[object]]:
    """What a run exercised: a test or an exit counts only if it both accepted and rejected."""
    point, model, schedule = run.point, run.point.model, run.point.schedule
    speculation = schedule["speculation"] if speculates_both_ways(run.row) else None
    units = [model["main"], *([model["speculative"]] if has_jobs(point) else [])]
    keys = {
        "`combine` not fused": any(not unit["fused"] for unit in units),
        "`extra_cycles`": any("extra_cycles" in unit for unit in units),
        "`technology`": "technology" in model,
        "`leaf_limits`": "leaf_limits" in schedule,
        "node lists": point.lists_nodes,
        "`dispatch_cycles`": model["dispatch_cycles"] and has_jobs(point),
        "`commit_cycles`": model["commit_cycles"] and side_work(point),
        "`flush_cycles`": model["flush_cycles"] and {"race", "syndrome", "parity"} & set(side_work(point)),
    }
    return {
        "N": [point.n],
        "leaves in the tree": list(run.leaves) or ["none (plain SC)"],
        "speculation": ["{verify} with {late}".format(**speculation)] if speculation else [],
        "exits": [" and ".join(schedule["exits"])] if all(run.row["exits"].values()) else [],
        "main PEs": [model["main"]["pes"]],
        "main pipeline depth": [model["main"]["pipeline_depth"]],
        "speculative units": [unit["units"] for unit in units[1:]],
        "their pipeline depth": [unit["pipeline_depth"] for unit in units[1:]],
        "other keys": [key for key, is_used in keys.items() if is_used],
    }


def coverage(runs: list[Run]) -> list[list[object]]:
    def order(value: object) -> str:
        return f"{value:8}" if isinstance(value, int) else str(value)

    rows: list[list[object]] = []
    for topic in features(runs[0]):
        counts = Counter(value for run in runs for value in features(run)[topic])
        rows.append([topic, ", ".join(f"{value} ({counts[value]})" for value in sorted(counts, key=order))])
    return rows


def table(headings: list[str], rows: list[list[object]]) -> str:
    lines = [list[object](headings), list[object](["---"] * len(headings)), *rows]
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)


def page(paper: list[Yaml], runs: list[Run]) -> str:
    rows = [run.row for run in runs]

    def total(key: str) -> str:
        return f"{sum(row[key] for row in paper + rows):,}"

    version = subprocess.run(["verilator", "--version"], capture_output=True, text=True, check=True)
    schedules = " ".join(f"--schedule {row['schedule']}" for row in paper)
    keys = ["seed", "code", "Eb/N0", "bits", "leaves", "side work", "main", "units", "latencies"]
    return f"""# The simulator against generated hardware

Of {total("frames")} frames, {total("cycle_mismatches")} differ in cycles, {total("word_mismatches")} in the codeword, \
and {total("operation_mismatches")} in the cycle or verdict of any of their {total("operations")} operations.

Cycles are means. `candidates` and `exits` count the hardware's own verdicts, as accepted/rejected.
Made by `reports/make.sh cosim` with {" ".join(version.stdout.split()[:2])}.
[The hardware page](../../docs/hardware.md) describes the design and the comparison.

## The paper's code

```console
$ specsc cosim {PAPER} \\
    {schedules}
```

{table(["schedule", "frames", *MEASURES], [[row["schedule"], row["frames"], *measures(row)] for row in paper])}

## Random configurations

{len(runs)} seeded configurations from [configurations.py](configurations.py), {FRAMES} frames each. \
{sum("speculation" in run.point.schedule for run in runs)} speculate on right branches, and in \
{sum(map(speculates_both_ways, rows))} of those the speculation both succeeds and fails; in the rest, jobs are late or find no unit. \
{sum(run.lint_is_clean for run in runs)} pass `verilator --lint-only -Wall`.

Speculation and exits count below only where they both accepted and rejected.

{table(["covered", "value (configurations)"], coverage(runs))}

`bits` is channel/internal, and `latencies` is dispatch/commit/flush cycles. `listed` side work runs at a random list of nodes.
A unit is PEs/pipeline depth, with `c` if `combine` is not fused, `x` if it has `extra_cycles`, and `t` if the model has `technology`.

{table([*keys, *MEASURES], [[*describe(run), *measures(run.row)] for run in runs])}
"""
