#!/usr/bin/env python3
"""Density evolution beside simulation, on random codes, widths and leaves.

    benches/density.py SPECSC [POINTS] [SEED]

Each design is simulated at the Eb/N0 that is predicted for a frame error rate. Its loss against
float is then predicted and simulated, at a rate that is quick to reach.
"""

import json
import random
import subprocess
import sys
from typing import Any

ERRORS = 300
LOSS_FER = 2e-2
# With these, a simulated loss is good to about 0.02 dB.
LOSS_ERRORS = 4000

LENGTHS = [32, 64, 128, 256, 512, 1024, 2048]
RATES = [0.125, 0.25, 0.5, 0.75, 0.875]
NR_CODES = ["pbch", "pdcch --a 40 --e 216", "pucch --a 100 --e 180", "pucch --a 400 --e 1200"]
WIDTHS = [(5, 6, 1), (4, 5, 0), (3, 4, 0), (4, 4, 1), (6, 8, 1), (12, 16, 6)]
SCHEDULES = ["sc", "ssc", "fast-ssc", "modern-ssc"]


def draw_design(draw: random.Random) -> list[str]:
    n = draw.choice(LENGTHS)
    construction = draw.choice(["ga", "pw", "bhattacharyya"] + ["5g"] * (n <= 1024))
    bare = f"--n {n} --k {int(n * draw.choice(RATES))} --construction {construction}"
    code = draw.choice([bare] * 5 + [f"--nr {draw.choice(NR_CODES)}"])
    channel, internal, fraction = draw.choice(WIDTHS)
    keys = [
        f"llr={{channel_bits: {channel}, internal_bits: {internal}, fraction_bits: {fraction}}}"
    ]
    if internal in (5, 6) and draw.random() < 0.5:
        keys += ["bits_by_size={16: 4, 4: 3}", "channel_scale=0.7"]
    return [*code.split(), "--schedule", draw.choice(SCHEDULES), *(f"--set={key}" for key in keys)]


def ber(specsc: str, design: list[str], flags: str) -> Any:
    command = [specsc, "ber", "--format", "json", *design, *flags.split()]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return json.loads(output)["results"][0]


def main() -> None:
    specsc, *numbers = sys.argv[1:]
    points, seed = map(int, numbers + ["60", "1"][len(numbers) :])
    draw = random.Random(seed)
    ratios: list[float] = []
    differences: list[float] = []
    print("FER\tpredicted / simulated\tloss, predicted\tsimulated\tdesign")
    for _ in range(points):
        design, fer = draw_design(draw), draw.choice([1e-1, 1e-2, 1e-3, 1e-4])
        ebn0 = ber(specsc, design, f"--method density --target-fer {fer}")["required_ebn0_db"]
        ratio = fer / ber(specsc, design, f"--ebn0={ebn0} --min-errors {ERRORS}")["fer"]["value"]
        asked = f"--ebn0=-5 --target-fer {LOSS_FER} --min-errors {LOSS_ERRORS} --method"
        predicted = ber(specsc, design, f"{asked} density")["loss_db"]
        simulated = ber(specsc, design, f"{asked} simulation")["loss_db"]
        ratios.append(ratio)
        differences.append(abs(predicted - simulated))
        print(f"{fer}\t{ratio:.2f}\t{predicted}\t{simulated}\t{' '.join(design)}", flush=True)
    print(f"predicted / simulated: {min(ratios):.2f} to {max(ratios):.2f}")
    print(f"losses differ by at most {max(differences):.3f} dB")


if __name__ == "__main__":
    main()
