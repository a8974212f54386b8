# yaml-language-server: $schema=../schemas/study.json
# A first study: 2 x 3 x 3 x 3 = 54 points, from one decode of each frame at each Eb/N0.
name: width-and-depth
codes: [{n: 4096, k: 2048, construction: ga, design_ebn0: 3}]
ebn0: [2.0, 2.5]
frames: 2000
seed: 1
target: osu018
models: [semi-parallel-64]
schedules: [fast-ssc, spec-sc, spec-nodes]
vary:
  main.pes: [16, 64, 256]
  main.pipeline_depth: [1, 2, 4]
