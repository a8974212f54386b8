#!/usr/bin/env python3
"""Remakes the schedules that schedules.yaml has for each code. Set SPECSC to the binary.

They depend on cycles alone, so a change to the area table leaves them as they are.
"""

import json
import os
import subprocess
import tempfile
import textwrap
from pathlib import Path
from typing import Any

CODES = {
    "4096-1024": "--n 4096 --k 1024 --ebn0 2",
    "4096-2048": "--n 4096 --k 2048 --ebn0 2.5",
    "4096-3584": "--n 4096 --k 3584 --ebn0 4.5",
    "5g-1024-512": "--n 1024 --k 512 --construction 5g --ebn0 2.5",
}
# The studies use seed 1, so nothing here is chosen on their frames.
SETTING = "--model semi-parallel-64 --set speculative.units=1 --seed 2 --frames 512"
TUNINGS = {
    "threshold": "--method threshold --schedule spec-sc",
    "syndrome+threshold": "--method threshold --schedule spec-sc-race",
    "syndrome+tuned": "--allow speculation,syndrome",
    "tuned": "",
}
LEAVES = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]\n"
SYNDROME = "exits: {syndrome: all}\n"


def specsc(flags: str, *more: str | Path, check: bool = True) -> subprocess.CompletedProcess[str]:
    command = [os.environ.get("SPECSC", "specsc"), *flags.split(), *more]
    return subprocess.run(command, check=check, capture_output=True, text=True)


def crc_schedule(nodes: list[int], polynomial: str = "CRC11") -> str:
    keys = f"nodes: {sorted(nodes)}, verify: crc, polynomial: {polynomial}, late: race"
    return f"{LEAVES}speculation: {{{keys}}}\n{SYNDROME}"


def run(code: str, schedule: str) -> dict[str, Any] | None:
    """The result, or None if the schedule does not suit the code."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "schedule.yaml")
        path.write_text(schedule)
        done = specsc(f"run {code} {SETTING} --format json --schedule", path, check=False)
    if done.returncode == 2:
        return None
    done.check_returncode()
    result: dict[str, Any] = json.loads(done.stdout)["results"][0]
    return result


def crc_nodes(code: str) -> list[int]:
    """Adds the branch that raises net throughput most, until none does; at least one is taken."""
    ideal = run(code, LEAVES + "speculation: {verify: ideal}\n")
    assert ideal is not None
    likely = [it["node"] for it in ideal["checks"] if it["would_accept"] > ideal["frames"] / 4]
    chosen: list[int] = []
    speed = 0.0
    while True:
        # Room for CRC16, so that the same branches serve every polynomial.
        likely = [node for node in likely if run(code, crc_schedule([*chosen, node], "CRC16"))]
        trials = [(run(code, crc_schedule([*chosen, node])), node) for node in likely]
        speeds = [(result["throughput_mbps"]["info"], node) for result, node in trials if result]
        if not speeds or max(speeds)[0] <= speed:
            return chosen
        speed, node = max(speeds)
        chosen.append(node)
        likely.remove(node)


def pruned_syndrome(code: str) -> str:
    """The syndrome exit, on the nodes that it finishes in more than one frame in a hundred."""
    full = run(code, LEAVES + SYNDROME)
    assert full is not None
    nodes = sorted(it["node"] for it in full["checks"] if it["taken"] > full["frames"] / 100)
    exits = textwrap.fill(f"  syndrome: {nodes}", 100, subsequent_indent="    ")
    return f"# The syndrome exit, without the checks that seldom pay.\n{LEAVES}exits:\n{exits}\n"


def main() -> None:
    for name, code in CODES.items():
        folder = Path(__file__).parent / name
        for schedule, flags in TUNINGS.items():
            specsc(f"tune {code} {SETTING} {flags} --out", folder / f"{schedule}.yaml")
        # The whole baseline, so that only the speculation differs from it.
        for path in (folder / "syndrome+threshold.yaml", folder / "syndrome+tuned.yaml"):
            path.write_text(path.read_text().split("exits:")[0] + SYNDROME)
        (folder / "syndrome-pruned.yaml").write_text(pruned_syndrome(code))
        comment = "# The syndrome exit, with CRCs on the branches where they do best. Lossy.\n"
        (folder / "syndrome+crc.yaml").write_text(comment + crc_schedule(crc_nodes(code)))


if __name__ == "__main__":
    main()
