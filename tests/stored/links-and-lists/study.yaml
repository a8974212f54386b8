codes:
  - {nr: pdcch, a: 12, e: 108, esn0: -4}
  - {nr: pucch, a: 20, e: 64, esn0: -1}
frames: 64
target: mine.yaml
models: asic-64
schedules: [fast-ssc, fast-list, adaptive]
