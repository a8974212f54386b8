# yaml-language-server: $schema=../schemas/study.json
# The shipped FPGA decoders, placed and routed. Published in reports/fpga.
name: Decoders on an ECP5
about: schedule
description: |
  The device is an ECP5-85 of speed grade 8, and area is its four-input LUTs, without the block
  RAMs. Each routed design was placed once, as a core without pins. The target was fitted to three of
  them, but not to fast-ssc on fpga-interleaved.

  The paper's Spec-SC is spec-sc. fpga-interleaved has no speculative unit, so there spec-sc is
  Fast-SSC.
codes:
  - {n: 1024, k: 512, construction: 5g, ebn0: 2.5, schedules: [spec-sc, syndrome, spec-early, spec-early-small]}
  - {n: 32768, k: 29492, ebn0: 4.5}
frames: 256
target: ecp5
models: [fpga-64, fpga-interleaved]
schedules: fast-ssc
maximize: port_mbps
constraints: {area_gates_total: {max: 20000}, has_rtl: true}
synthesis: built/fpga
plots:
  - {x: area_gates_total, y: [port_mbps, latency_ns], series: schedule, panels: model, filter: {code_n: 1024}, table: true}
