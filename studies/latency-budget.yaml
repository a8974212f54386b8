# yaml-language-server: $schema=../schemas/study.json
# The smallest decoder with Verilog that finishes 99 frames in 100 within 1 µs.
name: latency-budget
codes: [{n: 1024, k: 512, construction: 5g}]
ebn0: 3
frames: 2000
target: osu018
models: [asic-64]
schedules: [fast-ssc, spec-sc-race, syndrome, spec-early]
vary:
  main.pes: 16:x2:256
  exits.largest: [32, 128]
minimize: area_gates_total
constraints:
  latency_ns_p99: {max: 1000}
  has_rtl: true
