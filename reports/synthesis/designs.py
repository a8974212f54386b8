"""Runs `specsc synth` on the designs of designs.txt."""

import json
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent

Json = dict[str, Any]
# How many times a part or a path counts each key of the table.
Terms = dict[str, float]


@dataclass(frozen=True)
class Design:
    role: str
    name: str
    arguments: str
    outcome: Json

    @property
    def built(self) -> Json:
        """What the tools measured."""
        figures: Json = self.outcome["synthesis"]
        return figures

    @property
    def estimate(self) -> Json:
        figures: Json = self.outcome["estimate"]
        return figures

    @property
    def speed(self) -> Json:
        figures: Json = self.outcome["results"][0]
        return figures

    @property
    def hardware(self) -> Json:
        """The area and period that `speed` is at."""
        return self.built or self.estimate

    def gates_in(self, module: str) -> float:
        return float(sum(it["gates"] for it in self.built["modules"] if it["module"] == module))


def run(specsc: str, *arguments: str) -> Json:
    command = [str(Path(shutil.which(specsc) or specsc).resolve()), *arguments]
    done = subprocess.run(command, cwd=HERE, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"specsc {shlex.join(arguments)} failed")
    answer: Json = json.loads(done.stdout)
    return answer


def synth(specsc: str, arguments: str, *more: str) -> Json:
    return run(specsc, "synth", *shlex.split(arguments), *more, "--threads", "1", "--format", "json")


def synthesize(specsc: str, kept: Path, only_role: str | None = None) -> list[Design]:
    """A design whose result is already in `kept` is not synthesized again."""
    designs = []
    for line in (HERE / "designs.txt").read_text(encoding="utf-8").splitlines():
        if not line or line.startswith("#"):
            continue
        role, name, arguments = line.split(maxsplit=2)
        if only_role in (None, role):
            print(name, end=": ", file=sys.stderr, flush=True)
            outcome = synth(specsc, arguments, "--out", str(kept.resolve() / name))
            designs.append(Design(role, name, arguments, outcome))
    return designs
