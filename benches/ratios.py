#!/usr/bin/env python3
"""Measures the figures of docs/speed.md in one run, and prints them as Markdown.

Each PEER is an executable that is run as `PEER MASK_FILE EBN0_DB`, and prints lines of
`STAGE WIDTH VARIANT NANOSECONDS_A_FRAME`. STAGE is `core` (decoding from and to its own layout),
`decoder` (from and to frames that lie one after another), `chain` (the mean of about 0.15 s) or
`zeros` (that chain on all-zero words, with no source and no encoder); WIDTH is `8-bit` or `f32`.
Without a peer, the ratios against it are left out.
"""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LENGTHS = (4096, 1024)
WIDTHS = ("8-bit", "f32")
DYNAMIC = ("spec-sc", "spec-sc-abandon", "spec-sc-race", "spec-sc-margin", "syndrome", "spec-nodes", "spec-early")
WHOLE_RUNS = ("spec-sc", "spec-nodes")
# A further point costs so much less than a run that it takes many to be measured beside one.
FURTHER_MODELS = ("semi-parallel-16", "semi-parallel-64", "semi-parallel-256") * 8
MICROSECONDS = {"ns": 1e-3, "µs": 1.0, "ms": 1e3, "s": 1e6}


@dataclass
class Usage:
    cpu_seconds: float
    wall_seconds: float
    megabytes: float


class Least(dict[str, float]):
    """The least value seen under each name."""

    def note(self, name: str, value: float) -> None:
        self[name] = min(value, self.get(name, math.inf))


def output(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, text=True, stdout=subprocess.PIPE).stdout


def build() -> tuple[str, str]:
    """The paths of `specsc` and of the `stages` benchmark."""
    lines = output("cargo", "bench", "--bench", "stages", "--no-run", "--message-format=json")
    built = [it for it in map(json.loads, lines.splitlines()) if it.get("executable")]
    paths = {it["target"]["name"]: it["executable"] for it in built}
    return paths["specsc"], paths["stages"]


def run(specsc: str, arguments: str) -> Usage:
    start = time.perf_counter()
    child = subprocess.Popen([specsc, *arguments.split()], stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"specsc {arguments} failed")
    return Usage(used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss / 1024)


def table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def time_stages(stages: str, least: Least) -> None:
    """Microseconds a frame, as `decode 4096/f32`."""
    wanted = "decode::(1024|4096)/(8-bit|f32)"
    group = ""
    for line in output(stages, "--bench", wanted, "--sample-size=16", "--max-time=0.1").splitlines():
        if found := re.search(r"─ (\S+) +(?:([\d.]+) (\S+))?", line):
            name, fastest, unit = found.groups()
            if fastest:
                least.note(f"{group} {name}", float(fastest) * MICROSECONDS[unit] / 64)
            else:
                group = name


def time_commands(specsc: str, n: int, further: list[Path], least: Least) -> None:
    """Microseconds of CPU time a frame. A peer's start-up is not timed, so ours is noted apart."""

    def note(name: str, arguments: str, values: int) -> None:
        frames = values // n
        for key, count in ((f"{name} {n} start-up", 64), (f"{name} {n}", 64 + frames)):
            usage = run(specsc, f"{arguments} --n {n} --frames {count} --threads 1")
            least.note(key, usage.cpu_seconds * 1e6 / frames)

    note("ber", "ber", 1 << 27)
    note("direct ber", "ber --noise direct", 1 << 27)
    note("direct spec-sc", "run --schedule spec-sc --noise direct", 1 << 25)
    for schedule in DYNAMIC:
        one = f"run --schedule {schedule} --model semi-parallel-64"
        note(schedule, one, 1 << 25)
        note(f"{schedule} further", " --model ".join([one, *map(str, further)]), 1 << 25)


def further_models(specsc: str, folder: Path) -> list[Path]:
    """Copies of shipped models, each under a name of its own."""
    paths = [folder / f"{name}-{index}.yaml" for index, name in enumerate(FURTHER_MODELS)]
    for path, name in zip(paths, FURTHER_MODELS):
        path.write_text(output(specsc, "show", name).replace(f"name: {name}", f"name: {path.stem}"))
    return paths


def time_peers(peers: list[Path], mask: Path, n: int, least: Least) -> None:
    """Microseconds a frame, of the best variant."""
    for peer in peers:
        for line in output(peer, mask, "2.5").splitlines():
            stage, width, _, nanoseconds = line.split()[:4]
            name = stage if stage in ("chain", "zeros") else f"{stage} {width}"
            least.note(f"peer {name} {n}", float(nanoseconds) / 1e3)


def cells(least: Least, n: int) -> list[tuple[str, float, float | None]]:
    """Each row's name, our time and the peers'."""

    def command(name: str) -> float:
        return least[f"{name} {n}"] - least[f"{name} {n} start-up"]

    def further(name: str) -> float:
        return (command(f"{name} further") - command(name)) / len(FURTHER_MODELS)

    commands = [("`specsc ber`", command("ber")), *((f"`specsc run`, `{it}`", command(it)) for it in WHOLE_RUNS)]
    commands.append(("`specsc ber --noise direct`", command("direct ber")))
    commands.append(("`specsc run --noise direct`, `spec-sc`", command("direct spec-sc")))
    rows = [
        *((f"decoder, {it}", least[f"decode {n}/{it}"], f"decoder {it}") for it in WIDTHS),
        *((f"… against its core, {it}", least[f"decode {n}/{it}"], f"core {it}") for it in WIDTHS),
        *((f"… with our loading, {it}", least[f"load_and_decode {n}/{it}"], f"decoder {it}") for it in WIDTHS),
        *((name, ours, "chain") for name, ours in commands),
        *((f"{name}, against all-zero words", ours, "zeros") for name, ours in commands),
        *((f"a further `{it}` point", further(it), "chain") for it in DYNAMIC),
    ]
    return [(name, ours, least.get(f"peer {against} {n}")) for name, ours, against in rows]


def against_peers(specsc: str, stages: str, peers: list[Path], rounds: int, folder: Path) -> None:
    """A machine's speed drifts, so each ratio is taken within one round."""
    further, timed = further_models(specsc, folder), [Least() for _ in range(rounds)]
    for least in timed:
        time_stages(stages, least)
        for n in LENGTHS:
            mask = folder / f"{n}.txt"
            mask.write_text(output(specsc, "code", "--n", str(n)))
            time_peers(peers, mask, n, least)
            time_commands(specsc, n, further, least)

    header, rows = ["µs a frame, median"], [[name] for name, _, _ in cells(timed[0], LENGTHS[0])]
    for n in LENGTHS:
        header += [f"N = {n}", "peer", "ratio", "its range"]
        for row, by_round in zip(rows, zip(*(cells(least, n) for least in timed))):
            row.append(f"{statistics.median(ours for _, ours, _ in by_round):.2f}")
            pairs = [(theirs, theirs / ours) for _, ours, theirs in by_round if theirs]
            if not pairs:
                row += ["", "", ""]
                continue
            times, ratios = zip(*pairs)
            row += [f"{statistics.median(times):.2f}", f"{statistics.median(ratios):.2f}"]
            row.append(f"{min(ratios):.2f} to {max(ratios):.2f}")
    table(header, rows)


def threads(specsc: str, rounds: int) -> None:
    least = Least()
    commands = ("ber --frames 2e5", "run --frames 2e4")
    for _ in range(rounds):
        least.note("default", run(specsc, "run").wall_seconds)
        for command in commands:
            for count in (1, 2):
                usage = run(specsc, f"{command} --threads {count}")
                least.note(f"{command} {count}", usage.wall_seconds)
    rows = [["`specsc run`", f"{least['default']:.2f} s"]]
    for it in commands:
        rows.append([f"`specsc {it}`, two threads over one", f"{least[f'{it} 1'] / least[f'{it} 2']:.2f}×"])
    table(["wall time", ""], rows)


def scaling(specsc: str) -> None:
    """Nanoseconds a frame over its work. Start-up is taken off, since it is large for a long code."""
    rows = []
    for level in range(10, 21, 2):
        n, row = 1 << level, [f"2^{level}"]
        for command, power in (("ber", 1), ("run --schedule spec-sc", 2)):
            frames = max(256, (1 << 26) // n)
            few, many = (
                min(run(specsc, f"{command} --n {n} --frames {it} --threads 1").cpu_seconds for _ in range(2))
                for it in (64, 64 + frames)
            )
            each = (many - few) * 1e6 / frames
            row += [f"{each:.1f}", f"{each * 1e6 / (n * level**power):.0f}"]
        rows.append(row)
    table(["N", "`ber`, µs", "ps / (N log N)", "`run` of `spec-sc`, µs", "ps / (N log² N)"], rows)


def memory(specsc: str, folder: Path) -> None:
    commands = ["run", "run --frames 1e5"]
    for count in (10_000, 100_000):
        with open(folder / f"{count}-rows.csv", "w") as file:
            file.writelines("1,-2,3,4," * 255 + "1,1,1,1\n" for _ in range(count))
        commands.append(f"run --n 1024 --llr {folder}/{count}-rows.csv")
    commands.append("run --n 1048576 --frames 128")
    rows = []
    for it in commands:
        megabytes = run(specsc, f"{it} --threads 2").megabytes
        rows.append([f"`specsc {it.replace(f'{folder}/', '')}`", f"{megabytes:.0f}"])
    table(["two threads", "peak MB"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peers", metavar="PEER", nargs="*", type=lambda it: Path(it).resolve())
    parser.add_argument("--rounds", type=int, default=12, help="how often each is timed")
    parser.add_argument("--ratios-only", action="store_true", help="leave out threads, lengths and memory")
    arguments = parser.parse_args()
    specsc, stages = build()
    with tempfile.TemporaryDirectory() as folder:
        against_peers(specsc, stages, arguments.peers, arguments.rounds, Path(folder))
        if arguments.ratios_only:
            return
        threads(specsc, arguments.rounds)
        scaling(specsc)
        memory(specsc, Path(folder))


if __name__ == "__main__":
    main()
