# yaml-language-server: $schema=../schemas/model.json
# One wide and three narrow units, with pre-emption.
name: mixed-pool
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
dispatch: preempt              # replace the job that is least likely to be in time
main: {pes: 64, fused: [combine]}
speculative:
  - {units: 1, pes: 64, fused: [combine]}
  - {units: 3, pes: 8, fused: [combine]}
