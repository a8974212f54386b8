# yaml-language-server: $schema=../schemas/study.json
# From one PE to N/2, with and without speculative units. Published in reports/parallelism.
name: parallelism
codes: [{n: 4096, k: 2048}]
ebn0: 2.5
frames: 1000
# Wide operations take extra cycles on the first model, and none on the second.
models: [models/timed.yaml, semi-parallel-64]
schedules: [sc, fast-ssc, spec-sc, spec-sc-margin, syndrome, spec-nodes]
vary:
  main.pes, speculative.pes: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048]
  speculative.units: [1, 4]
maximize: mbps_per_kilogate
