technology: {logic_delay_ns: 5.6, register_overhead_ns: 0.36, adder_level_ns: 1.6, gate_level_ns: 0.24}
main: {pes: 8, pipeline_depth: 4, fused: [combine]}
speculative: {units: 1, pes: 8}
