# yaml-language-server: $schema=../schemas/study.json
# A deeper pipeline has a faster clock and more bubbles. Published in reports/pipeline-depth.
name: Pipeline depth
about: main.pipeline_depth
description: |
  The model is asic-64 with 32 PEs. Each further stage cuts the PEs, the leaves and the checks, and
  further frames in flight fill the bubbles. Every point runs at its own estimated clock, and area
  includes the SRAM macros.

  The paper's Spec-SC is spec-sc. Frames cannot share a speculative unit in the generated hardware,
  so the figures leave those points out.
codes: {n: 1024, k: 512, construction: 5g}
ebn0: 2.5
frames: 512
target: osu018
models: asic-64
schedules: [fast-ssc, spec-sc, syndrome, spec-early-small]
set: {main.pes: 32, main.leaf_stages: 1, speculative.leaf_stages: 1, exits.largest: 64}
vary:
  main.pipeline_depth, speculative.pipeline_depth: 1:6
  frames_in_flight: 1:3
maximize: port_mbps_per_kilogate
constraints: {has_rtl: true}
compare: {spec-sc: fast-ssc, spec-early-small: [fast-ssc, syndrome]}
synthesis: built/pipeline-depth
plots:
  - x: main.pipeline_depth
    y: [port_mbps, latency_ns, clock_mhz, port_mbps_per_kilogate]
    filter: {frames_in_flight: 1}
    table: true
  - x: main.pipeline_depth
    y: [port_mbps, port_mbps_per_kilogate, utilization_main]
    panels: frames_in_flight
    filter: {has_rtl: 1}
    table: true
