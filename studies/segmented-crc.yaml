# yaml-language-server: $schema=../schemas/study.json
# What segmented CRCs gain, and what they cost in errors. Published in reports/schedules.
name: segmented-crc
codes:
  - {n: 4096, k: 1024, ebn0: 2, schedules: schedules/4096-1024/syndrome+crc.yaml}
  - {n: 4096, k: 2048, ebn0: 2.5, schedules: schedules/4096-2048/syndrome+crc.yaml}
  - {n: 4096, k: 3584, ebn0: 4.5, schedules: schedules/4096-3584/syndrome+crc.yaml}
  - {n: 1024, k: 512, construction: 5g, ebn0: 2.5, schedules: schedules/5g-1024-512/syndrome+crc.yaml}
frames: 20000
models: [semi-parallel-64]
schedules: [syndrome]
set: {speculative.units: 1}
vary:
  speculation.polynomial: [CRC6, CRC11, CRC16]
allow_lossy: true
