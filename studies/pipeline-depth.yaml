# yaml-language-server: $schema=../schemas/study.json
# A deeper pipeline has a faster clock and more bubbles. Published in reports/pipeline-depth.
name: pipeline-depth
codes: [{n: 4096, k: 2048}]
ebn0: 2.5
frames: 512
models: [models/timed.yaml]
schedules: [sc, fast-ssc, spec-sc, spec-sc-margin, syndrome, spec-nodes]
vary:
  main.pes, speculative.pes: [64, 256, 2048]
  main.chaining, speculative.chaining: [false, true]
  main.pipeline_depth, speculative.pipeline_depth, frames_in_flight: [1, 2, 3, 4, 5, 6, 7, 8]
  interleaved:
    no: {frames_in_flight: 1}   # a later axis overrides an earlier one
    yes: {}
maximize: mbps_per_kilogate
