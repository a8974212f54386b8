# yaml-language-server: $schema=../schemas/study.json
# List and adaptive decoders of the 5G control channels. Published in reports/nr.
name: List and adaptive decoding of 5G control channels
description: |
  Each code is at the Es/N0, with QPSK, where a list of 8 has a block error rate of about 1 in 1000.
  sc-list decodes bit by bit, and fast-list with leaves. adaptive tries Fast-SSC first, and
  adaptive-early tries spec-early, the quickest SC schedule with Verilog; both then fall back to fast-list.

  No list has Verilog, so these areas and clocks are estimates that no synthesis has checked. The
  worst case is a bound that holds for every frame. There an adaptive decoder loses to its list alone,
  as it runs both passes.
codes:
  - {nr: pdcch, a: 40, e: 216, esn0: -0.2}
  - {nr: pucch, a: 64, e: 216, esn0: 0.65}
  - {nr: pucch, a: 512, e: 1024, esn0: 2.2}
frames: 20000
target: osu018
models: semi-parallel-64
schedules: [sc-list, fast-list, adaptive, schedules/adaptive-early.yaml]
minimize: latency_ns
compare: {adaptive: fast-list, adaptive-early: adaptive}
plots:
  - {x: schedule, y: [latency_ns, latency_ns_upper_bound, area_gates_total, fallback_share, fer], table: true}
