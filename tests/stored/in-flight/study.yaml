codes: {n: 64, k: 63}
frames: 64
models: model.yaml
schedules: fast-ssc
vary:
  frames_in_flight: [1, 64]
