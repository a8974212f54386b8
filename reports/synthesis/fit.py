"""Fits the technology table to the `fit` designs, and prints it.

    python3 reports/synthesis/fit.py SPECSC FOLDER

FOLDER keeps the syntheses. The figures go into crates/arch/src/cost_table.rs, and the `technology`
line into the models that have one.
"""

import statistics
import sys
from collections.abc import Callable
from pathlib import Path

from designs import Design, Terms, synth, synthesize

Table = dict[str, float]

# `technology` describes this decoder, whose widest beat has 2^7 values.
REFERENCE = "--n 4096 --k 2048 --model rtl-64 --schedule syndrome --frames 1"
REFERENCE_LEVELS = 7


def price(terms: Terms, table: Table) -> float:
    return sum(count * table[key] for key, count in terms.items())


def minimize(loss: Callable[[Table], float], start: Table) -> Table:
    """A pattern search that scales one entry, or trades two, so that all stay positive."""
    moves = [{key: sign} for key in start for sign in (1, -1)]
    moves += [{up: 1, down: -1} for up in start for down in start if up != down]
    best, least, step = start, loss(start), 0.5
    while step > 0.001:
        before = least
        for move in moves:
            trial = best | {key: best[key] * (1 + step) ** sign for key, sign in move.items()}
            if (value := loss(trial)) < least:
                best, least = trial, value
        if least > before * (1 - 1e-5):
            step /= 2
    return best


def keys_of(designs: list[Design], kind: str) -> list[str]:
    return sorted({key for design in designs for terms in design.estimate[kind].values() for key in terms})


def fit_area(designs: list[Design]) -> Table:
    """Least squares on the relative error of the total, and of each part weighted by its share."""

    def loss(table: Table) -> float:
        squares = 0.0
        for design in designs:
            built, terms = design.built["area_gates"], design.estimate["area_terms"]
            pairs = [(price(counts, table), built[part]) for part, counts in terms.items()]
            pairs.append((sum(gates for gates, _ in pairs), built["total"]))
            # Words grow with N as LLR memory does, so only their own module tells the two apart.
            # It has a stored bit of a left sibling for each bit of a word.
            word_gates = table["word_gates_per_bit"] + table["memory_gates_per_bit"]
            pairs.append((terms["memory"]["word_gates_per_bit"] * word_gates, design.gates_in("partial_sums")))
            squares += sum((gates - real) ** 2 / (real * built["total"]) for gates, real in pairs)
        return squares

    return minimize(loss, dict.fromkeys(keys_of(designs, "area_terms"), 10.0))


def fit_delays(designs: list[Design]) -> Table:
    """Least squares on the relative error of each design's slowest path. Registers are timed directly."""
    timed = {"register_ns": statistics.mean(design.built["register_ns"] for design in designs)}

    def loss(table: Table) -> float:
        table = table | timed
        periods = (max(price(terms, table) for terms in it.estimate["path_terms"].values()) for it in designs)
        return sum((period / it.built["period_ns"] - 1) ** 2 for period, it in zip(periods, designs))

    # The slowest path changes with the table, so there are local minima.
    keys = [key for key in keys_of(designs, "path_terms") if key not in timed]
    starts = [dict.fromkeys(keys, 0.3) | {key: 1.5} for key in keys]
    return timed | min((minimize(loss, start) for start in starts), key=loss)


def fit(designs: list[Design]) -> Table:
    seen = [design for design in designs if design.role == "fit"]
    return {key: float(f"{value:.3g}") for key, value in (fit_area(seen) | fit_delays(seen)).items()}


def technology(specsc: str, table: Table) -> Table:
    """The delays under which the reference decoder's PEs, widest leaf and widest check are as slow as the table says."""
    paths = synth(specsc, REFERENCE, "--estimate-only")["estimate"]["path_terms"]

    def logic_ns(circuit: str) -> float:
        return price(paths[f"{circuit}, stage 1"], table) - table["register_ns"]

    delays = {
        "logic_delay_ns": logic_ns("main PEs"),
        "register_overhead_ns": table["register_ns"],
        "adder_level_ns": logic_ns("main SPC leaves") / REFERENCE_LEVELS,
        "gate_level_ns": logic_ns("syndrome") / (2 * REFERENCE_LEVELS),
    }
    return {key: float(f"{value:.2g}") for key, value in delays.items()}


def as_yaml(table: Table) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in table.items()) + "}"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    table = fit(synthesize(sys.argv[1], Path(sys.argv[2]), only_role="fit"))
    print(f"cost: {as_yaml(table)}\ntechnology: {as_yaml(technology(sys.argv[1], table))}")


if __name__ == "__main__":
    main()
