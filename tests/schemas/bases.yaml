# Valid documents, between which every key can take each of its values.
model:
  - clock_mhz: 500
    llr: {channel_bits: 2, internal_bits: 32}
    main: {pes: 64, merged: [two-bit]}
    speculative: {units: 2, pes: 64}
    streaming: {line_rate_mbps: 100, buffer_frames: 2}
    ram: {read_cycles: 1}
    ports: {}
    programmable: {instructions: 64}
  - technology: {logic_delay_ns: 1000, register_overhead_ns: 1, adder_level_ns: 0, gate_level_ns: 0}
    main: {pes: 64, layout: unrolled}
  - main: {pes: full, layout: unrolled, logic_per_stage: 32}
schedule:
  - leaves: [R0]
    speculation: {nodes: [0]}
    custom_leaves: [{name: mine, pattern: "0101", cycles: 1, decode: sc}]
  - leaves: [R0]
    speculation: {nodes: [0], verify: crc, polynomial: CRC6}
  - leaves: [R0]
    list: 4
  - leaves: [R0]
    attempts: {kind: flip, count: 8}
# Cases that turn on another key's value, which the schemas do not follow.
skipped:
  - "merged.0: overlap"
  - "merged.0: OVERLAP"
  - "speculative.layout"
  - "speculative.0.layout"
  - "speculative.initiation_interval"
  - "speculative.0.initiation_interval"
  - "speculative.logic_per_stage"
  - "speculative.0.logic_per_stage"
  - "target."
  - "custom_leaves.0.pattern"
