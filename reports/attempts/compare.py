"""Writes README.md: decoders with attempts beside lists, each at its own required Eb/N0.

Usage: compare.py SPECSC FOLDER
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TARGET_FER = 0.01
MODEL, TARGET = "asic-64", "osu018"
# Within this of a list of 4, a decoder counts as its equal.
EQUAL_DB = 0.1
CHOOSING_FRAMES = 192
# An Eb/N0 at which `ber` has its own errors at once, as only its search is wanted.
HOPELESS_DB = "-5"

LEAVES = ["R0", "R1", "REP", "SPC", "REP-2", "SPC-2", "RPC", "PCR"]
EARLY_CHECKS = {"early": "all", "syndrome": "all", "largest": 64}
LIST_OF_4 = {"list": 4, "list_splits": {"R1": 2, "SPC": 3}}

Keys = dict[str, Any]


@dataclass(frozen=True)
class Decoder:
    name: str
    code: str
    keys: Keys
    # Where the same attempts are also run ahead.
    ahead: tuple[str, ...] = ()


@dataclass(frozen=True)
class Case:
    title: str
    codes: str
    pes: tuple[int, ...]
    errors: int
    frames: int
    decoders: list[Decoder]


@dataclass(frozen=True)
class Row:
    name: str
    ebn0_db: float
    reach_db: float
    result: Keys
    ahead_of: "Row | None" = None

    @property
    def kilogates(self) -> float:
        return float(self.result["area_gates"]["total"]) / 1000

    @property
    def per_area(self) -> float:
        """Payload Mb/s at the ports, for each thousand gates."""
        payload_share = self.result["payload_bits"] / self.result["provenance"]["code"]["n"]
        return float(self.result["port_mbps"] * payload_share / self.kilogates)

    @property
    def mean_ns(self) -> float:
        return float(self.result["latency_ns"])

    @property
    def worst_ns(self) -> float:
        return float(self.result["latency_ns_upper_bound"])


def attempts(kind: str, count: int, **more: float) -> Keys:
    return {"attempts": {"kind": kind, "count": count, **more}}


def cases() -> list[Case]:
    long = "--n 4096 --k 2064 --crc crc16 --design-ebn0 2"
    short = "--n 128 --k 66 --crc crc6 --construction 5g"
    symmetric = "--n 128 --construction minimal:27"
    return [
        Case(
            "(4096, 2048)",
            "The code is `ga` for 2 dB, and all but SC add a CRC of 16 bits. It has no useful "
            "automorphism, so there is no ensemble.",
            pes=(64, 128, 256),
            errors=40,
            frames=2000,
            decoders=[
                Decoder("SC", "--n 4096 --k 2048 --design-ebn0 2", {}),
                Decoder("16 flips", long, attempts("flip", 16)),
                Decoder("32 dynamic flips", long, attempts("dynamic-flip", 32), ("units",)),
                Decoder("16 perturbations", long, attempts("perturb", 16, noise=0.5), ("units",)),
                Decoder("list of 4", long, LIST_OF_4),
                Decoder("adaptive list of 4", long, {**LIST_OF_4, "adaptive": True}),
            ],
        ),
        Case(
            "(128, 60)",
            "The code is 5G's, and all but SC add a CRC of 6 bits. The ensembles have the code "
            "`minimal:27` and no CRC, so they always make all their attempts.",
            pes=(8, 16, 32),
            errors=256,
            frames=5000,
            decoders=[
                Decoder("SC", "--n 128 --k 60 --construction 5g", {}),
                Decoder("8 flips", short, attempts("flip", 8), ("units",)),
                Decoder("32 dynamic flips", short, attempts("dynamic-flip", 32)),
                Decoder("8 perturbations", short, attempts("perturb", 8, noise=1)),
                Decoder("ensemble of 6", symmetric, attempts("ensemble", 6), ("units", "slots")),
                Decoder("list of 4", short, LIST_OF_4),
                Decoder("adaptive list of 4", short, {**LIST_OF_4, "adaptive": True}),
            ],
        ),
    ]


class Bench:
    def __init__(self, specsc: str, folder: Path) -> None:
        self.specsc, self.folder = specsc, folder

    def results(self, arguments: str, *more: str) -> list[Keys]:
        command = [self.specsc, *arguments.split(), *more, "--format", "json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)}\n{done.stderr}")
        return list(json.loads(done.stdout)["results"])

    def flag(self, kind: str, name: str, keys: Keys) -> list[str]:
        path = self.folder / f"{name}.yaml"
        path.write_text(json.dumps({**keys, "name": name}))
        return [f"--{kind}", str(path)]

    def required(self, case: Case, decoder: Decoder) -> tuple[float, float]:
        """The Eb/N0, and how far its 95 % interval reaches."""
        search = f"--target-fer {TARGET_FER} --method simulation --min-errors {case.errors}"
        keys = {"leaves": LEAVES, **decoder.keys}
        ber = f"ber {decoder.code} --model {MODEL} --ebn0 {HOPELESS_DB} {search}"
        result = self.results(ber, *self.flag("schedule", "searched", keys))[0]
        interval = result["required_ebn0_db_ci95"]
        return result["required_ebn0_db"], (interval["high"] - interval["low"]) / 2

    def best(self, case: Case, decoder: Decoder, ebn0_db: float, models: list[Keys]) -> Keys:
        """Of these models, with and without early checks, the most throughput for its area."""
        run = f"run {decoder.code} --target {TARGET} --ebn0 {ebn0_db}"
        schedules = {"Fast-SSC": {"leaves": LEAVES, **decoder.keys}}
        if "list" not in decoder.keys or decoder.keys.get("adaptive"):
            schedules["early"] = {**schedules["Fast-SSC"], "exits": EARLY_CHECKS}
        model_flags = {
            f"m{at}": self.flag("model", f"m{at}", keys) for at, keys in enumerate(models)
        }
        schedule_flags = {
            name: self.flag("schedule", name, keys) for name, keys in schedules.items()
        }
        flags = [
            word for flag in [*model_flags.values(), *schedule_flags.values()] for word in flag
        ]
        tried = self.results(f"{run} --frames {CHOOSING_FRAMES}", *flags)
        best = max(tried, key=lambda result: result["port_mbps_per_kilogate"])
        chosen = [*model_flags[best["model"]], *schedule_flags[best["schedule"]]]
        return self.results(f"{run} --frames {case.frames} --seed 2", *chosen)[0]

    def rows(self, case: Case) -> list[Row]:
        plain = self.results(f"run --n 64 --frames 1 --model {MODEL} --schedule sc")[0]
        base = {**plain["provenance"]["model"], "restart": True, "speculative": []}
        rows = []
        for decoder in case.decoders:
            ebn0_db, reach_db = self.required(case, decoder)
            models = [
                {**base, "main": {**base["main"], "pes": pes}, "frames_in_flight": frames}
                for pes in case.pes
                for frames in ([1] if decoder.keys.get("adaptive") else [1, 2])
            ]
            row = Row(decoder.name, ebn0_db, reach_db, self.best(case, decoder, ebn0_db, models))
            rows.append(row)
            for place in decoder.ahead:
                keys = {"attempts": {**decoder.keys["attempts"], "ahead": place}}
                ahead = Decoder(decoder.name, decoder.code, keys)
                main = row.result["provenance"]["model"]["main"]
                on_units = [{"speculative": {**main, "units": units}} for units in (1, 2)]
                in_slots = [{"frames_in_flight": slots} for slots in (2, 3)]
                places = on_units if place == "units" else in_slots
                result = self.best(
                    case, ahead, ebn0_db, [{**base, "main": main, **keys} for keys in places]
                )
                rows.append(
                    Row(f"{decoder.name}, ahead on {place}", ebn0_db, reach_db, result, row)
                )
        return rows


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.{max(0, 3 - len(str(int(value))))}f}"


def hardware(result: Keys) -> str:
    model = result["provenance"]["model"]
    parts = [f"{model['main']['pes']} PEs"]
    if model["frames_in_flight"] > 1:
        parts.append(f"{model['frames_in_flight']} slots")
    if model.get("speculative"):
        parts.append(f"units: {model['speculative']['units']}")
    return ", ".join(parts + ["early checks"] * (result["schedule"] == "early"))


def table(rows: list[Row]) -> str:
    lines = [
        "| decoder | Eb/N0, dB | attempts | mean ns | worst ns | kgates | pJ a bit "
        "| Mb/s per kgate | hardware |",
        "|---|--:|--:|--:|--:|--:|--:|--:|---|",
    ]
    for row in rows:
        cycles, energy = row.result["cycles"], row.result["energy_pj_per_bit"]
        spread = 100 * (cycles["mean_ci95"]["high"] / cycles["mean"] - 1)
        cells = [
            row.name,
            f"{row.ebn0_db:.2f} ± {row.reach_db:.2f}",
            f"{row.result.get('attempts', {'mean': 1})['mean']:.2f}",
            figure(row.mean_ns) + (f" ± {spread:.0f} %" if spread >= 0.5 else ""),
            *map(figure, [row.worst_ns, row.kilogates, energy, row.per_area]),
            hardware(row.result),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def against_lists(case: Case, rows: list[Row]) -> str:
    plain, adaptive = (
        next(row for row in rows if row.name == name)
        for name in ["list of 4", "adaptive list of 4"]
    )
    again = [row for row in rows if "attempts" in row.result["provenance"]["schedule"]]
    equals = [row for row in again if row.ebn0_db <= plain.ebn0_db + EQUAL_DB]
    if not equals:
        return (
            f"For {case.title}, no decoder with attempts comes within {EQUAL_DB} dB of a list of 4."
        )
    best = max(equals, key=lambda row: row.per_area)
    gap_db = best.ebn0_db - plain.ebn0_db
    return (
        f"For {case.title}, the decoder with {best.name} needs {abs(gap_db):.2f} dB "
        f"{'more' if gap_db > 0 else 'less'} than a list of 4, and has "
        f"{best.per_area / plain.per_area:.1f} times its throughput per area and "
        f"{best.per_area / adaptive.per_area:.1f} times an adaptive list's, with "
        f"{best.worst_ns / plain.worst_ns:.0f} times the list's worst latency."
    )


def about_units(rows: list[Row]) -> str:
    pairs = [(row, row.ahead_of) for row in rows if row.ahead_of and row.name.endswith("units")]

    def span(ratios: list[float]) -> str:
        return f"{100 * min(ratios):.0f} to {100 * max(ratios):.0f} %"

    per_area = [ahead.per_area / alone.per_area for ahead, alone in pairs]
    verdict = "do not pay" if max(per_area) < 1 else "pay" if min(per_area) > 1 else "seldom pay"
    return (
        f"Speculative units {verdict} per area: attempts that run ahead on them have "
        f"{span(per_area)} of the throughput per area of the same attempts in sequence, for "
        f"{span([ahead.mean_ns / alone.mean_ns for ahead, alone in pairs])} of the mean latency."
    )


METHOD = f"""## Method

Each decoder runs at the Eb/N0 at which its frame error rate is {TARGET_FER}, which `--target-fer`
finds by simulation, with its 95 % interval. All have the same payload, so a CRC costs rate. All
have the leaves of Fast-SSC, or those of a list, and the model `{MODEL}` with its 6-bit LLRs on the
target `{TARGET}`. Flips restart at their leaf.

Each then gets the hardware with the most throughput for its area, of three widths, one or two
frames in flight, and with or without the early checks of `spec-early-small`. A list cannot have
those checks, and an adaptive list has one frame in flight. Attempts that run ahead keep that width,
with the better of one or two speculative units as wide, or of two or three slots. The choice is
made on {CHOOSING_FRAMES} frames, and the figures come from others.
Most decoders take the widest of the three, so a wider one may be better still. A ratio is no more
exact than the two mean latencies and the estimates behind it, so one within a fifth of 1 is a tie.

Throughput is of payload, at the ports. Latency is that of decoding, without loading, and the worst
is a bound that holds for every frame. Neither lists nor attempts have Verilog, so their areas,
clocks and energies are estimates that no synthesis has checked. At a lower error rate fewer frames
are decoded again, which favours attempts and the adaptive list.
[The manual](../../docs/attempts.md) has the rules.
"""


def main() -> None:
    specsc, out = sys.argv[1], Path(sys.argv[2])
    with tempfile.TemporaryDirectory() as folder:
        measured = [(case, Bench(specsc, Path(folder)).rows(case)) for case in cases()]
    answer = [against_lists(case, rows) for case, rows in measured]
    answer.append(about_units([row for _, rows in measured for row in rows]))
    sections = [f"## {case.title}\n\n{case.codes}\n\n{table(rows)}\n" for case, rows in measured]
    title = "# Flips, perturbation and ensembles beside lists\n"
    out.mkdir(parents=True, exist_ok=True)
    (out / "README.md").write_text("\n".join([title, "\n".join(answer) + "\n", *sections, METHOD]))


if __name__ == "__main__":
    main()
