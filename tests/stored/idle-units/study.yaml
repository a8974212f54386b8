codes: {n: 64}
frames: 64
models: model.yaml
schedules: fast-ssc
vary:
  units:
    shallow: {}
    deep: {speculative.pipeline_depth: 4, llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}}
