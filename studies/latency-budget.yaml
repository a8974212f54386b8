# yaml-language-server: $schema=../schemas/study.json
# The smallest decoder that finishes 99 frames in 100 within 300 ns.
name: latency-budget
codes: [{n: 1024, k: 512, construction: 5g}]
ebn0: 3
frames: 2000
models: [semi-parallel-64]
schedules: [fast-ssc, spec-sc-margin, syndrome, spec-nodes]
vary:
  main.pes: [16, 32, 64, 128, 256, full]
  speculative.pes: [16, 64]
  speculative.units: [1, 2]
minimize: area_gates_total
constraints:
  latency_ns_p99: {max: 300}
