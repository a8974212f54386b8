# yaml-language-server: $schema=../schemas/study.json
# From 8 PEs to N/2, with and without speculative units. Published in reports/parallelism.
name: Semi-parallel against fully parallel
about: main.pes
description: |
  The model is asic-64, with its LLRs in SRAM and streams at its ports, at each width. specsc rtl
  builds every point, and each runs at its own estimated clock. Area includes the SRAM macros.

  The paper's Spec-SC is spec-sc. Its speculative unit is tried as wide as the main one, and with 4
  PEs. Nodes above 64 LLRs are not checked, as they are seldom clean.
codes: {n: 1024, k: 512, construction: 5g}
ebn0: 2.5
frames: 512
target: osu018
models: asic-64
schedules: [fast-ssc, spec-sc, spec-sc-race, syndrome, spec-early-small]
set: {exits.largest: 64}
vary:
  main.pes, speculative.pes: 8:x2:512
  ram.read_cycles: [1, 2]
  speculative_unit:
    wide: {}
    narrow: {speculative.pes: 4}
maximize: port_mbps_per_kilogate
constraints: {has_rtl: true}
compare: {spec-sc: fast-ssc, spec-sc-race: fast-ssc, spec-early-small: [fast-ssc, syndrome]}
synthesis: built/parallelism
plots:
  - x: main.pes
    y: [port_mbps, port_mbps_per_kilogate, latency_ns, utilization_main, clock_mhz, area_gates_total]
    best_of: [ram.read_cycles, speculative_unit]
    table: true
  - {x: area_gates_total, y: port_mbps, name: equal-area}
