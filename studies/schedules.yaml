# yaml-language-server: $schema=../schemas/study.json
# Every schedule on the paper's three codes and a 5G one. Published in reports/schedules.
name: schedules
codes:   # schedules/remake.py makes each code's own schedules
  - n: 4096
    k: 1024
    ebn0: 2
    schedules:
      - schedules/4096-1024/threshold.yaml
      - schedules/4096-1024/syndrome+threshold.yaml
      - schedules/4096-1024/syndrome+tuned.yaml
      - schedules/4096-1024/syndrome+crc.yaml
      - schedules/4096-1024/syndrome-pruned.yaml
      - schedules/4096-1024/tuned.yaml
  - n: 4096
    k: 2048
    ebn0: 2.5
    schedules:
      - schedules/4096-2048/threshold.yaml
      - schedules/4096-2048/syndrome+threshold.yaml
      - schedules/4096-2048/syndrome+tuned.yaml
      - schedules/4096-2048/syndrome+crc.yaml
      - schedules/4096-2048/syndrome-pruned.yaml
      - schedules/4096-2048/tuned.yaml
  - n: 4096
    k: 3584
    ebn0: 4.5
    schedules:
      - schedules/4096-3584/threshold.yaml
      - schedules/4096-3584/syndrome+threshold.yaml
      - schedules/4096-3584/syndrome+tuned.yaml
      - schedules/4096-3584/syndrome+crc.yaml
      - schedules/4096-3584/syndrome-pruned.yaml
      - schedules/4096-3584/tuned.yaml
  - n: 1024
    k: 512
    construction: 5g
    ebn0: 2.5
    schedules:
      - schedules/5g-1024-512/threshold.yaml
      - schedules/5g-1024-512/syndrome+threshold.yaml
      - schedules/5g-1024-512/syndrome+tuned.yaml
      - schedules/5g-1024-512/syndrome+crc.yaml
      - schedules/5g-1024-512/syndrome-pruned.yaml
      - schedules/5g-1024-512/tuned.yaml
frames: 384
# Wide operations take no extra cycles on the first model, and some on the second.
models: [semi-parallel-64, models/timed.yaml]
schedules:
  - sc
  - ssc
  - fast-ssc
  - spec-sc
  - spec-sc-abandon
  - spec-sc-race
  - spec-sc-margin
  - syndrome
  - spec-nodes
  - spec-all
  - schedules/syndrome+sign.yaml
  - schedules/syndrome+margin.yaml
vary:
  main.pes: [64, 128, 256, 512, 1024, 2048]
  speculative.pes: [16, 64, 256]
  speculative.units: [1, 4]
maximize: mbps_per_kilogate
