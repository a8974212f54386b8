# yaml-language-server: $schema=../schemas/model.json
# Four frames share a four-stage, fully parallel unit.
# They fill each other's bubbles.
name: interleaved
technology: {logic_delay_ns: 1.8, register_overhead_ns: 0.15}   # an example; pipelined has fitted delays
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
frames_in_flight: 4            # each has its own memory
main: {pes: full, pipeline_depth: 4, fused: [combine]}
speculative: {units: 4, pes: full, pipeline_depth: 4, fused: [combine]}
