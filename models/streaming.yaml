# yaml-language-server: $schema=../schemas/model.json
# semi-parallel-64 on a 2 Gb/s line, buffering four frames.
name: streaming
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: 64, fused: [combine]}
speculative: {units: 4, pes: 64, fused: [combine]}
streaming:
  line_rate_mbps: 2000         # coded bits
  bus_bits: 320                # 64 LLRs a cycle
  buffer_frames: 4
  arrivals: periodic           # or: poisson
  target_loss: 0.001           # the result says which buffer meets this
