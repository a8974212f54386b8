# yaml-language-server: $schema=../schemas/model.json
# The ideal case: f32, 64 PEs, and a unit for every job.
name: float-unlimited
clock_mhz: 500
llr: float
main: {pes: 64, fused: [combine]}
speculative: {units: unlimited, pes: 64, fused: [combine]}
