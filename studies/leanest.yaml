# yaml-language-server: $schema=../schemas/study.json
# The most throughput per gate that each schedule reaches. Published in reports/leanest.
name: The most throughput per gate
about: schedule
description: |
  Each schedule is tried on asic-64 at three widths and three depths, with one frame in flight and two, and each
  point runs at its own estimated clock. Throughput is that at the ports, so loading counts. Area
  includes the SRAM macros.

  modern-ssc has no Verilog, and nor has modern-leaves, which is the same without its merges. So
  neither can be the best point. Their estimates take the further leaves to be no slower and no larger
  than PCR, which flatters them. fast-ssc+g-R1 has the one merge that is cheap to build.
codes:
  - {n: 4096, k: 2048, ebn0: 2.5}
  - {n: 4096, k: 1024, ebn0: 2}
  - {n: 4096, k: 3584, ebn0: 4.5}
  - {n: 1024, k: 512, construction: 5g, ebn0: 2.5}
frames: 256
target: osu018
models: asic-64
schedules: [fast-ssc, schedules/fast-ssc+g-R1.yaml, modern-ssc, schedules/modern-leaves.yaml, spec-sc, syndrome, spec-early, spec-early-small]
set: {exits.largest: 64, ports.bits_per_beat: 32}
vary:
  main.pes: 16:x2:64
  pipeline:
    shallow: {}
    two-cycle RAM: {ram.read_cycles: 2}
    two-cycle RAM and PEs: {ram.read_cycles: 2, main.pipeline_depth: 2}
  frames_in_flight: [1, 2]
  leaves:
    narrow: {main.leaf_lanes: 16, main.leaf_stages: 2}
    wide: {}
maximize: port_mbps_per_kilogate
constraints: {has_rtl: true}
compare: {spec-early-small: [fast-ssc, fast-ssc+g-R1, syndrome], spec-sc: fast-ssc}
synthesis: built/leanest
plots:
  - x: main.pes
    y: [port_mbps_per_kilogate, port_mbps]
    best_of: [pipeline, frames_in_flight, leaves]
    table: true
