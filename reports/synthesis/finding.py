"""Whether each schedule beats Fast-SSC once its logic is paid for."""

import statistics

from designs import Design

# A smaller change is within what the mapping moves the period by.
TIE = 0.05


def change(design: Design, base: Design, measure: str) -> float:
    return float(design.speed[measure] / base.speed[measure] - 1)


def span(changes: list[float]) -> str:
    ends = sorted({round(100 * abs(it)) for it in (min(changes), max(changes))})
    return " to ".join(map(str, ends)) + "%"


def verdict(changes: list[float], better: int, measure: str) -> str:
    """`better` is the sign of a good change."""
    if statistics.mean(map(abs, changes)) < TIE:
        return f"ties {measure} ({', '.join(f'{it:+.0%}' for it in changes)})"
    if min(changes) < 0 < max(changes):
        return f"goes either way {measure} ({min(changes):+.0%} to {max(changes):+.0%})"
    outcome = "wins" if changes[0] * better > 0 else "loses"
    return f"**{outcome}** {measure} ({span(changes)} {'more' if changes[0] > 0 else 'less'})"


def sentences(groups: list[list[Design]]) -> str:
    """A line for each design, over the groups that have it. A group's first design is its base."""
    pairs: dict[str, list[tuple[Design, Design]]] = {}
    for base, *others in groups:
        for design in others:
            pairs.setdefault(design.name.removeprefix("staged-"), []).append((design, base))
    lines = []
    for subject, own in pairs.items():
        time, per_gate = ([change(*pair, it) for pair in own] for it in ("mean_latency_ns", "mbps_per_kilogate"))
        lines.append(
            f"- `{subject}` {verdict(time, -1, 'in nanoseconds')}, "
            f"and {verdict(per_gate, 1, 'in throughput per gate')}."
        )
    return "\n".join(lines)


def over_syndrome(groups: list[list[Design]]) -> str:
    """What the `parity` exit and its units add to the exit that needs no unit."""
    exits = [[it for it in group if it.outcome["schedule"] in ("syndrome", "spec-nodes")] for group in groups]
    return f"Against `syndrome`, which needs no speculative unit:\n\n{sentences(exits)}"


def best(group: list[Design]) -> str:
    quickest = min(group, key=lambda it: it.speed["mean_latency_ns"])
    leanest = max(group, key=lambda it: it.speed["mbps_per_kilogate"])
    return f"Of all these the quickest is `{quickest.name}`, and the most throughput per gate is that of `{leanest.name}`."
