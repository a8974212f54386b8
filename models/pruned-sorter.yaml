# yaml-language-server: $schema=../schemas/model.json
# A list decoder after Balatsoukas-Stimming et al.: 64 PEs a path, and a pruned sorter.
name: pruned-sorter
clock_mhz: 500
llr: {channel_bits: 6, internal_bits: 6, fraction_bits: 1}
main:
  pes: 64
  fused: [combine]
paths:
  metric_bits: 8
  sorter: pruned   # smaller and quicker than `full`, but sorts again after each run of frozen bits
