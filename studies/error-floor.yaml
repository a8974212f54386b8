# yaml-language-server: $schema=../schemas/study.json
# Counts the errors of narrow LLRs near a FER of 1e-9, which is work for a cluster: use --slurm.
# `target_fer` predicts the same in a second.
name: error-floor
codes: [{n: 1024, k: 512, construction: 5g}]
ebn0: [4, 4.5, 5, 5.5]
frames: 1e11
models: [semi-parallel-64]
schedules: [fast-ssc]
vary:
  widths:
    4 and 5 bits: {llr: {channel_bits: 4, internal_bits: 5, fraction_bits: 0}}
    5 and 6 bits: {llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}}
    6 and 8 bits: {llr: {channel_bits: 6, internal_bits: 8, fraction_bits: 1}}
minimize: area_gates_total
constraints:
  fer: {max: 1e-8}
