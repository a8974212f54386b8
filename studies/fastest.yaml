# yaml-language-server: $schema=../schemas/study.json
# The lowest mean latency that each schedule reaches. Published in reports/fastest.
name: The fastest lossless SC decoder
about: schedule
description: |
  Each schedule is tried on asic-64 at every width, depth and form of its leaves and checks, with one frame in
  flight, and each point runs at its own estimated clock. Latency is that of decoding: the next frame
  is loaded meanwhile.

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
schedules: [fast-ssc, schedules/fast-ssc+g-R1.yaml, modern-ssc, schedules/modern-leaves.yaml, syndrome, spec-early]
set: {flush_cycles: 0, main.extra_cycles.parity: 3, exits.largest: 256}
vary:
  main.pes: 64:x2:2048
  main.pipeline_depth: [1, 2]
  leaves:
    quick: {}
    deep: {main.leaf_stages: 2}
  checks:
    prompt: {}
    registered: {main.extra_cycles.syndrome: {128: 1, above: 2}}
minimize: latency_ns
constraints: {has_rtl: true}
compare: {spec-early: [fast-ssc, fast-ssc+g-R1, syndrome]}
synthesis: built/fastest
plots:
  - x: main.pes
    y: [latency_ns, latency_ns_upper_bound, cycles_mean, clock_mhz]
    best_of: [main.pipeline_depth, leaves, checks]
    table: true
