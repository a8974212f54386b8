# The OSU 0.18 µm standard cells, before layout.
name: osu018
fabric: cells
library: osu018_stdcells
liberty: [/usr/share/qflow/tech/osu018/osu018_stdcells.lib]
error:
  designs: 15
  clock: {mean: 0.122, worst: 0.709}
  area: {mean: 0.023, worst: 0.089}
entries:
  pe_gates_per_bit: 18.5
  sum_tree_gates_per_bit: 9.35
  minimum_tree_gates_per_bit: 7.85
  decision_gates_per_bit: 12.2
  sign_test_gates_per_bit: 4.17
  margin_gates_per_bit: 15.7
  check_gates_per_xor: 1.74
  parity_gates_per_bit: 24.6
  memory_gates_per_bit: 5.38
  read_port_gates_per_bit: 2.69
  operand_gates_per_bit: 2.32
  sram_gates_per_bit: 0.7
  sram_gates_per_column: 8
  word_gates_per_bit: 10.8
  register_gates_per_bit: 4.9
  controller_gates: 337.0
  program_gates_per_step: 1.5
  side_control_gates: 35.5
  routing_gates_per_bit: 2.68
  register_ns: 0.358
  ram_read_ns: 0.7
  read_level_ns: 0.14
  pe_ns: 1.3
  tree_level_ns: 0.962
  decision_ns: 2.29
  margin_decision_ns: 2.15
  xor_level_ns: 0.126
  climb_level_ns: 0.22
  control_ns: 0.994
  active_fj_per_gate: 17.0
  clock_fj_per_bit: 210.0
  leakage_nw_per_gate: 0.04
