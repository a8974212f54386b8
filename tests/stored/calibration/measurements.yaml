# Written by `specsc calibrate`, which goes on from here. A design is the arguments of `specsc synth`.
# To add one of your own, add a line `- {design: ...}` under `fit` or `check`.
format: 1
start:
  name: calibration
  fabric: cells
  library: osu018_stdcells
  liberty:
  - /usr/share/qflow/tech/osu018/osu018_stdcells.lib
  entries:
    pe_gates_per_bit: 19.4
    sum_tree_gates_per_bit: 9.32
    minimum_tree_gates_per_bit: 5.28
    decision_gates_per_bit: 15.3
    wide_decision_gates_per_bit: 32.8
    sign_test_gates_per_bit: 2.89
    margin_gates_per_bit: 16.3
    check_gates_per_xor: 1.64
    parity_gates_per_bit: 14.9
    memory_gates_per_bit: 5.41
    word_line_gates: 8.27
    read_port_gates_per_bit: 1.99
    operand_gates_per_bit: 1.52
    sram_gates_per_bit: 0.7
    sram_gates_per_column: 8.0
    word_gates_per_bit: 21.0
    register_gates_per_bit: 4.88
    controller_gates: 304.0
    program_gates_per_step: 1.47
    side_control_gates: 29.8
    counter_gates_per_bit: 13.6
    routing_gates_per_bit: 2.6
    core_pe_gates_per_bit: 21.7
    select_gates_per_bit: 1.11
    gates_per_and_xor: 4.57
    fold_input_gates_per_bit: 1.56
    fold_sum_gates_per_bit: 7.32
    fold_minimum_gates_per_bit: 4.16
    sum_choice_gates_per_bit: 6.4
    minimum_choice_gates_per_bit: 4.63
    climb_gates_per_bit: 10.6
    prediction_gates_per_bit: 21.0
    transform_gates_per_xor: 2.06
    instruction_gates: 8.31
    node_entry_gates: 22.4
    frozen_bit_gates: 0.288
    sequencer_gates: 70.9
    exit_control_gates: 81.2
    job_control_gates: 159.0
    stream_control_gates: 85.0
    packer_gates_per_bit: 2.7
    register_ns: 0.343
    ram_read_ns: 0.728
    read_level_ns: 0.105
    operand_ns: 0.164
    pe_ns: 1.21
    negate_ns: 0.374
    sum_level_ns: 0.508
    sum_decision_ns: 1.99
    pcr_ns: 0.629
    tree_level_ns: 0.872
    decision_ns: 2.03
    rpc_ns: 1.42
    margin_decision_ns: 3.11
    search_level_ns: 1.05
    xor_level_ns: 0.104
    word_ns: 0.538
    climb_level_ns: 0.146
    control_ns: 0.802
    program_level_ns: 0.133
    verdict_ns: 0.386
    take_ns: 0.711
    dispatch_ns: 0.95
    abandon_ns: 1.5
    stage_ns: 0.131
    fan_out_ns: 0.0352
    issue_ns: 0.309
    arbiter_ns: 0.27
    select_ns: 0.206
    core_read_level_ns: 0.112
    pe_add_ns: 1.11
    pe_choice_ns: 0.576
    gather_ns: 0.509
    fold_sum_ns: 0.811
    fold_minimum_ns: 0.755
    rep_choice_ns: 0.877
    pcr_choice_ns: 1.08
    spc_choice_ns: 0.829
    rpc_choice_ns: 2.11
    flip_ns: 0.575
    plan_ns: 0.468
    core_climb_level_ns: 0.126
    arm_ns: 0.561
    predict_ns: 0.427
    check_level_ns: 0.122
    accept_ns: 0.724
    fetch_level_ns: 0.247
    launch_ns: 1.72
    give_up_ns: 0.443
    packer_ns: 0.328
    active_fj_per_gate: 107.0
    idle_fj_per_gate: 2.49
    clock_fj_per_bit: 220.0
    leakage_nw_per_gate: 0.0394
cells: 64ed70e694c35354
tools: Yosys 0.23 and OpenSTA 2.0.17
check_designs: 0
fit:
- {"design":"--n 8 --schedule sc --set main.pes=1","measured":{"verilog":"6b6a883ac5eed522","period_ns":3.005,"area":1340.0,"parts":{"control":199.0,"memory":1010.0,"pes":131.0},"frame_pj":439.5}}
- {"design":"--n 16 --model asic-64 --schedule ssc --set main.pes=4","measured":{"verilog":"8f9ed44047686079","period_ns":3.467,"area":3778.0,"parts":{"control":1884.0,"memory":1076.0,"pes":541.0,"pipeline_registers":277.0}}}
check:
- {"design":"--n 8 --schedule ssc --set main.pes=2","measured":{"verilog":"cc2c6c5ebe08d0c1","period_ns":2.924,"area":1353.0,"parts":{"control":190.0,"memory":920.0,"pes":243.0},"frame_pj":251.6}}
