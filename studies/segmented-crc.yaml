# yaml-language-server: $schema=../schemas/study.json
# What segmented CRCs gain, and what they cost in errors. Published in reports/segmented-crc.
name: Segmented CRCs, which are lossy
about: schedule
description: |
  Chosen right branches carry a CRC, so that a candidate is taken without waiting for g. The check
  bits come out of the payload, so throughput is net of them and Eb/N0 is per payload bit. A false
  accept is a frame in which a CRC passed a word that was neither the one sent nor the decoder's own.

  syndrome+crc is the syndrome exit with those CRCs, on one speculative unit. Its branches were added
  one at a time, on other frames, while net throughput in cycles rose with CRC11. The baseline,
  syndrome, has no CRC, so it is the same at each polynomial.
codes:
  - {n: 4096, k: 1024, ebn0: 2, schedules: schedules/4096-1024/syndrome+crc.yaml}
  - {n: 4096, k: 2048, ebn0: 2.5, schedules: schedules/4096-2048/syndrome+crc.yaml}
  - {n: 4096, k: 3584, ebn0: 4.5, schedules: schedules/4096-3584/syndrome+crc.yaml}
  - {n: 1024, k: 512, construction: 5g, ebn0: 2.5, schedules: schedules/5g-1024-512/syndrome+crc.yaml}
frames: 20000
models: [semi-parallel-64]
schedules: [syndrome]
target: osu018
set: {speculative.units: 1}
vary:
  speculation.polynomial: [CRC6, CRC11, CRC16]
allow_lossy: true
compare: {syndrome+crc: syndrome}
plots:
  - {x: speculation.polynomial, y: [throughput_mbps_info, fer, cycles_mean, false_accepts], table: true}
