"""Runs `specsc cosim` and Verilator's lint on one design point."""

import json
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from configurations import LEAVES, Configuration, Yaml

FRAMES = 128
PAPER = "--n 4096 --k 2048 --ebn0 2.5 --frames 1000 --seed 1 --model rtl-64"


@dataclass
class Run:
    point: Configuration
    # The kinds of leaf that the code's tree really has.
    leaves: set[str]
    lint_is_clean: bool
    # Of `cosim --format json`.
    row: Yaml


def mismatches(row: Yaml) -> int:
    return sum(int(row[f"{kind}_mismatches"]) for kind in ("cycle", "word", "operation"))


def speculates_both_ways(row: Yaml) -> bool:
    return all(row["candidates"].values())


def json_of(specsc: str, arguments: str, folder: str) -> Yaml:
    """A mismatch goes into the table; any other failure ends the run."""
    command = [specsc, *arguments.split(), "--format", "json"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stderr, file=sys.stderr)
    if not done.stdout.strip():
        sys.exit(f"specsc {arguments} failed")
    result: Yaml = json.loads(done.stdout)
    return result


def cosim(specsc: str, arguments: str, folder: str) -> Yaml:
    row: Yaml = json_of(specsc, f"cosim {arguments} --threads 1", folder)["results"][0]
    return row


def run_paper(specsc: str, schedule: str) -> Yaml:
    with tempfile.TemporaryDirectory() as folder:
        return cosim(specsc, f"{PAPER} --schedule {schedule}", folder)


def with_node_lists(point: Configuration, tree: list[Yaml]) -> Yaml:
    """The schedule, with each kind of side work at its own two thirds of the inner nodes."""
    draw = random.Random(point.seed)
    inner = [node["id"] for node in tree if node["kind"] == "inner"]

    def some() -> list[int]:
        return [node for node in inner if draw.random() < 2 / 3]

    schedule = dict(point.schedule)
    if "speculation" in schedule:
        schedule["speculation"] = {**schedule["speculation"], "nodes": some()}
    if "exits" in schedule:
        schedule["exits"] = {name: some() for name in schedule["exits"]}
    return schedule


def run_configuration(specsc: str, point: Configuration) -> Run:
    code = f"--n {point.n} --k {point.k} --construction {point.construction}"
    if point.mask:
        code = "--code mask.txt --code-format info-mask"
    design = f"{code} --model model.yaml --schedule schedule.yaml"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mask.txt").write_text(point.mask)
        Path(folder, "model.yaml").write_text(json.dumps(point.model))
        Path(folder, "schedule.yaml").write_text(json.dumps(point.schedule))
        compiled = json_of(specsc, f"compile {code} --schedule schedule.yaml", folder)
        if point.lists_nodes:
            Path(folder, "schedule.yaml").write_text(json.dumps(with_node_lists(point, compiled["tree"])))
        write = [specsc, "rtl", *design.split(), "--frames", "1", "--out", "."]
        subprocess.run(write, cwd=folder, capture_output=True, check=True)
        lint = ["verilator", "--lint-only", "-Wall", *map(str, Path(folder).glob("*.v"))]
        is_clean = subprocess.run(lint, check=False).returncode == 0
        row = cosim(specsc, f"{design} --ebn0 {point.ebn0_db} --frames {FRAMES} --seed {point.seed}", folder)
    print(f"configuration {point.seed}: {mismatches(row)} mismatches", file=sys.stderr)
    return Run(point, {leaf["kind"] for leaf in compiled["leaves"]} & set(LEAVES), is_clean, row)
