name: stored
codes: [{file: mask.txt}]
ebn0: 2
frames: 100
models: [model.yaml]
schedules: [schedule.yaml]
vary:
  main.pes: [2, 8]
constraints: {pes_total: {max: 10}}
