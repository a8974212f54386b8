# yaml-language-server: $schema=../schemas/study.json
# Every schedule on the paper's three codes and a 5G one. Published in reports/schedules.
name: Schedules at equal PE count and equal area
about: schedule
description: |
  The model is semi-parallel-64, whose LLRs are in registers, varied in its main PEs and in the
  number and width of its speculative units. Each design runs at its own estimated clock. Widths are
  powers of two, so a line's points are its real designs, and nothing lies between them.

  A name with + is the syndrome exit together with that kind of speculation. The sign test can add
  little to the exit: a candidate that passes is the hard decisions of g, which the right child's own
  syndrome check accepts just as early.

  Three schedules are made for each code by studies/schedules/remake.sh, on other frames and on 64 PEs.
  threshold is the paper's rule for choosing branches. syndrome+tuned has the branches and checks
  that take the fewest cycles. syndrome-pruned has only the syndrome checks that pay for their area.
codes:   # schedules/remake.sh tunes each code's own schedules
  - n: 4096
    k: 1024
    ebn0: 2
    schedules:
      - schedules/4096-1024/threshold.yaml
      - schedules/4096-1024/syndrome+tuned.yaml
      - schedules/4096-1024/syndrome-pruned.yaml
  - n: 4096
    k: 2048
    ebn0: 2.5
    schedules:
      - schedules/4096-2048/threshold.yaml
      - schedules/4096-2048/syndrome+tuned.yaml
      - schedules/4096-2048/syndrome-pruned.yaml
  - n: 4096
    k: 3584
    ebn0: 4.5
    schedules:
      - schedules/4096-3584/threshold.yaml
      - schedules/4096-3584/syndrome+tuned.yaml
      - schedules/4096-3584/syndrome-pruned.yaml
  - n: 1024
    k: 512
    construction: 5g
    ebn0: 2.5
    schedules:
      - schedules/5g-1024-512/threshold.yaml
      - schedules/5g-1024-512/syndrome+tuned.yaml
      - schedules/5g-1024-512/syndrome-pruned.yaml
frames: 384
models: semi-parallel-64
target: osu018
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
  main.pes: 64:x2:2048
  speculative.pes: [16, 64, 256]
  speculative.units: [1, 4]
maximize: port_mbps_per_kilogate
compare:
  spec-sc: fast-ssc
  syndrome+sign: syndrome
  syndrome+margin: syndrome
  syndrome+tuned: syndrome-pruned
  spec-nodes: syndrome
plots:
  - name: equal-area
    caption: The most throughput that each schedule gets from an area.
    x: area_gates_total
    y: throughput_mbps_coded
    filter: &main {schedule: [fast-ssc, spec-sc, spec-sc-margin, syndrome, spec-nodes, syndrome-pruned]}
  - name: equal-pes
    caption: The same from a number of PEs, main and speculative together.
    x: pes_total
    y: throughput_mbps_coded
    filter: *main
  - name: cycles-by-pes
    caption: The fewest cycles from a number of PEs, whatever the clock.
    x: pes_total
    y: cycles_mean
    filter: *main
