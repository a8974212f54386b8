# yaml-language-server: $schema=../schemas/model.json
# Jobs queue for a unit, and share main's one read port.
name: one-port
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
read_ports: 1                  # a job copies its LLRs through the main unit's port
dispatch: queue
main: {pes: 64, fused: [combine]}
speculative: {units: 2, pes: 64, fused: [combine]}
