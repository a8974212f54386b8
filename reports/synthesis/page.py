"""Writes the synthesis report: page.py SPECSC SYNTHESES OUT."""

import statistics
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from designs import Design, run, synth, synthesize
from finding import TIE, best, change, over_syndrome, sentences
from fit import as_yaml, fit, technology

AREA_AIM, CLOCK_AIM = 0.15, 0.20
PAPER = "--n 4096 --k 2048"
ONE_UNIT = "--set speculative.units=1"
MARGIN = "--schedule spec-sc-margin"
PAPER_DESIGNS = {
    **{name: f"--schedule {name}" for name in ["fast-ssc", "syndrome", "spec-nodes", "spec-sc-race", "spec-sc"]},
    "spec-sc-margin": MARGIN,
    "spec-nodes-1-unit": f"--schedule spec-nodes {ONE_UNIT}",
    "spec-sc-margin-1-unit": f"{MARGIN} {ONE_UNIT}",
    "fast-ssc-wider": "--schedule fast-ssc --set main.pes=256",
}
# Fitted entries are shipped to three digits.
ROUNDING = 0.01


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)


def comparison(*groups: list[Design]) -> str:
    def row(design: Design, base: Design) -> list[str]:
        speed, hardware = design.speed, design.hardware
        return [
            design.name,
            f"{hardware['area_gates']['total'] / 1000:.1f}",
            f"{hardware['period_ns']:.2f}",
            f"{speed['mean_cycles']:.1f}",
            f"{speed['mean_latency_ns']:.0f}",
            f"{change(design, base, 'mean_latency_ns'):+.0%}" if design is not base else "",
            f"{speed['mbps_per_kilogate']:.2f}",
            f"{change(design, base, 'mbps_per_kilogate'):+.0%}" if design is not base else "",
        ]

    headings = ["design", "kilogates", "period, ns", "cycles", "latency, ns", "change", "Mb/s a kilogate", "change"]
    return table(headings, [row(design, group[0]) for group in groups for design in group])


def paper_estimates(specsc: str, staged: bool) -> list[Design]:
    designs = []
    for name, arguments in PAPER_DESIGNS.items():
        if staged:
            name = f"staged-{name}"
            arguments = arguments.replace(MARGIN, f"{MARGIN} --set main.extra_cycles.verify=2") + " --model staged.yaml"
        designs.append(Design("estimate", name, arguments, synth(specsc, f"{PAPER} {arguments}", "--estimate-only")))
    return designs


def area_error(design: Design) -> float:
    return float(design.estimate["area_gates"]["total"] / design.built["area_gates"]["total"] - 1)


def clock_error(design: Design) -> float:
    return float(design.built["period_ns"] / design.estimate["period_ns"] - 1)


def accuracy(designs: list[Design], error: Callable[[Design], float], aim: float) -> str:
    worst = max(designs, key=lambda it: abs(error(it)))
    mean = statistics.mean(abs(error(it)) for it in designs)
    misses = ", ".join(f"`{it.name}` ({error(it):+.0%})" for it in designs if abs(error(it)) > aim)
    outcome = f"**missed** by {misses}" if misses else "met by all"
    return f"{mean:.1%} on average and {error(worst):+.1%} at worst. The aim of {aim:.0%} is {outcome}"


def errors(designs: list[Design]) -> str:
    def row(it: Design) -> list[str]:
        gates, period = f"{it.built['area_gates']['total']:,.0f}", f"{it.built['period_ns']:.2f}"
        return [it.name, gates, f"{area_error(it):+.1%}", period, f"{clock_error(it):+.1%}", f"`{it.arguments}`"]

    return table(["design", "gates", "area error", "period, ns", "clock error", "`specsc synth`"], map(row, designs))


def part_errors(designs: list[Design]) -> str:
    def row(part: str) -> list[str]:
        built, guessed = ([it.outcome[by]["area_gates"][part] for it in designs] for by in ("synthesis", "estimate"))
        missed = sum(abs(a - b) for a, b in zip(built, guessed))
        return [part, f"{sum(built):,.0f}", f"{sum(guessed) / sum(built) - 1:+.0%}", f"{missed / sum(built):.0%}"]

    parts = [part for part in designs[0].built["area_gates"] if part != "total"]
    return table(["part", "gates in all", "error of the sum", "mean error"], map(row, parts))


def modules(designs: list[Design]) -> str:
    names = sorted({module["module"] for it in designs for module in it.built["modules"]})
    names.sort(key=lambda name: -sum(it.gates_in(name) for it in designs))
    rows = [[name, *(f"{it.gates_in(name):,.0f}" if it.gates_in(name) else "" for it in designs)] for name in names]
    return table(["module", *(it.name for it in designs)], rows)


def critical_paths(designs: list[Design]) -> str:
    def row(design: Design) -> list[str]:
        on_path = [it for it in design.built["modules"] if it["critical_path_ns"] > 0]
        on_path.sort(key=lambda it: -it["critical_path_ns"])
        shares = ", ".join(f"{it['module']} {it['critical_path_ns']:.2f}" for it in on_path)
        return [design.name, f"{design.built['period_ns']:.2f}", shares]

    return table(["design", "period, ns", "of which in each module"], map(row, designs))


def fitted_table(specsc: str, designs: list[Design]) -> str:
    shipped = run(specsc, "schema", "model")["$defs"]["CostTable"]["properties"]
    fitted = fit(designs)
    stale = {key: value for key, value in fitted.items() if abs(shipped[key]["default"] / value - 1) > ROUNDING}
    state = f"The fit no longer gives the shipped table, but `{as_yaml(stale)}`" if stale else "The shipped table is this fit"
    return f"{state}. It gives `technology: {as_yaml(technology(specsc, fitted))}`."


def page(specsc: str, designs: list[Design]) -> str:
    seen, plain, staged = ([it for it in designs if it.role == role] for role in ("fit", "compare", "staged"))
    unseen = [it for it in designs if it.role != "fit"]
    paper = [paper_estimates(specsc, staged=False), paper_estimates(specsc, staged=True)]
    tools, code, speed = plain[0].built, plain[0].outcome["code"], plain[0].speed
    longest_seen, longest = (max(it.outcome["code"]["n"] for it in some) for some in (seen, designs))
    return f"""# Synthesis: what the exits and speculation cost

Synthesized for the ({code["n"]}, {code["k"]}) code. Against Fast-SSC, where a range spans the plain and the staged design:

{sentences([plain, staged])}

{over_syndrome([plain, staged])}

{best(plain + staged)} A mean change under {TIE:.0%} is called a tie.

{comparison(plain, staged)}

The plain designs do a whole leaf in one cycle, which sets their clock. The [staged](staged.yaml) ones give leaves a second cycle, so that
the clock is faster and side logic has less room. `fast-ssc-wider` spends its gates on PEs instead; the tables of errors below give every design's units.
Cycles are means of {speed["frames"]} frames at {speed["ebn0_db"]} dB, and throughput is coded. Made by `reports/make.sh synthesis` with Yosys {tools["yosys_version"]} and
OpenSTA {tools["opensta_version"]} on `{tools["library"]}`, before layout and with all memory in flip-flops. A gate is one {tools["nand"]}.
[The manual](../../docs/cost.md) has the rules and their limits.

## The paper's code, estimated

Nothing here is synthesized: it is `specsc synth {PAPER} --estimate-only`, and the longest synthesized code has N = {longest}. The models
are `rtl-64` and its staged form, with four speculative units unless the name says one. Staged, `margin` has two more cycles.
The wider main unit has 256 PEs. Against Fast-SSC:

{sentences(paper)}

{over_syndrome(paper)}

{best(paper[0] + paper[1])}

{comparison(*paper)}

## The error of the estimates

The table is fitted to {len(seen)} designs of up to N = {longest_seen}. {fitted_table(specsc, designs)}

On the {len(unseen)} designs that the fit did not see:

- Area: {accuracy(unseen, area_error, AREA_AIM)}.
- Clock: {accuracy(unseen, clock_error, CLOCK_AIM)}.

An error is the estimate over the synthesized figure, less 1. Single parts are less exact than totals:

{part_errors(unseen)}

{errors(unseen)}

On the designs of the fit:

- Area: {accuracy(seen, area_error, AREA_AIM)}.
- Clock: {accuracy(seen, clock_error, CLOCK_AIM)}.

{errors(seen)}

## Gates by module

`delay` is the pipeline registers.

{modules(plain)}

{modules(staged)}

## Critical path by module

The mapper saves area by slowing every other path to nearly the period, so the path that comes out slowest need not be the one that set it.

{critical_paths(unseen + seen)}
"""


def main() -> None:
    specsc, kept, out = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    text = page(specsc, synthesize(specsc, kept))
    out.mkdir(parents=True, exist_ok=True)
    (out / "README.md").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
