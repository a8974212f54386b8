"""Seeded random design points that cover everything the generated hardware can be."""

import random
from dataclasses import dataclass
from typing import Any

Yaml = dict[str, Any]

LEAVES = ["R0", "R1", "REP", "SPC", "REP-2", "SPC-2", "RPC", "PCR"]
TIMED = ["f", "g", "combine", "verify", "syndrome", "parity", *LEAVES[1:]]
# (verify, late, exits). The configurations take these in turn, so that none is left to chance.
POLICIES: list[tuple[str, str, list[str]]] = [
    ("", "", []),
    *[(test, late, []) for test in ("sign", "margin") for late in ("wait", "abandon", "race")],
    ("", "", ["syndrome"]),
    ("", "", ["parity"]),
    ("", "", ["syndrome", "parity"]),
    ("sign", "wait", ["syndrome", "parity"]),
    ("margin", "abandon", ["parity"]),
    ("sign", "race", ["syndrome", "parity"]),
]


@dataclass
class Configuration:
    seed: int
    n: int
    k: int
    construction: str
    # The code, if it is not constructed: N digits.
    mask: str
    ebn0_db: float
    model: Yaml
    schedule: Yaml
    # Whether side work runs at only some of the nodes.
    lists_nodes: bool


def unit(draw: random.Random, n: int) -> Yaml:
    narrow = [pes for pes in (1, 2, 4, 8, 16, 32, 64) if n // 64 <= pes < max(n // 2, 2)]
    keys: Yaml = {
        "pes": "full" if draw.random() < 0.25 else draw.choice(narrow),
        "pipeline_depth": draw.choice([1, 1, 2, 3, 4]),
        "fused": draw.choice([["combine"], ["combine"], []]),
    }
    if draw.random() < 0.35:
        cycles = [1, 2, {"4": 0, "16": 1, "above": 2}]
        keys["extra_cycles"] = {name: draw.choice(cycles) for name in draw.sample(TIMED, 6)}
    return keys


def model(draw: random.Random, n: int) -> Yaml:
    channel, internal, fraction = draw.choice([(5, 6, 1), (5, 6, 1), (4, 4, 0), (3, 3, 0), (6, 8, 2)])
    keys: Yaml = {
        "llr": {"channel_bits": channel, "internal_bits": internal, "fraction_bits": fraction},
        "main": unit(draw, n),
        "speculative": {"units": draw.choice([1, 1, 2, 3, 4, "unlimited"]), **unit(draw, n)},
    }
    if keys["speculative"]["units"] == "unlimited" and n > 128:
        keys["speculative"]["units"] = 4
    if draw.random() < 0.15:
        delays = {"logic_delay_ns": 1.8, "register_overhead_ns": 0.15}
        keys["technology"] = {**delays, "adder_level_ns": 0.4, "gate_level_ns": 0.2}
    else:
        keys["clock_mhz"] = 500
    for latency in ("dispatch_cycles", "commit_cycles", "flush_cycles"):
        keys[latency] = draw.choice([0, 0, 1, 2])
    return keys


def schedule(draw: random.Random, index: int) -> Yaml:
    test, late, exits = POLICIES[index % len(POLICIES)]
    some = [leaf for leaf in LEAVES if draw.random() < 0.5]
    keys: Yaml = {"leaves": draw.choice([LEAVES, LEAVES, LEAVES, some, some, []]) if index else []}
    if keys["leaves"] and draw.random() < 0.25:
        keys["leaf_limits"] = {leaf: draw.choice([1, 2, 4, 8]) for leaf in keys["leaves"][::2]}
    if test:
        keys["speculation"] = {"verify": test, "late": late}
    if exits:
        keys["exits"] = {name: "all" for name in exits}
    return keys


def configuration(index: int, lengths: list[int]) -> Configuration:
    draw = random.Random(index)
    n = lengths[index % len(lengths)]
    k = max(1, round(n * draw.uniform(0.2, 0.85)))
    construction = draw.choice(["ga", "ga", "5g", "pw", "random"])
    mask = ""
    if construction == "random":
        # Mostly by weight, as in a polar code, but with profiles that no construction gives.
        order = sorted(range(n), key=lambda i: -i.bit_count() + draw.gauss(0, 1))
        info = set(order[:k])
        mask = "".join("1" if i in info else "0" for i in range(n))
    ebn0_db = round(draw.uniform(1.5, 3.5) + 2 * k / n, 1)
    hardware, algorithm = model(draw, n), schedule(draw, index)
    lists_nodes = draw.random() < 0.25 and ("speculation" in algorithm or "exits" in algorithm)
    return Configuration(index, n, k, construction, mask, ebn0_db, hardware, algorithm, lists_nodes)
