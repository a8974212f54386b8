# Written by `specsc calibrate`, which goes on from here. A design is the arguments of `specsc synth`.
# To add one of your own, add a line `- {design: ...}` under `fit` or `check`.
format: 1
start:
  name: ecp5
  fabric: ecp5
  library: ECP5-85, speed 8
  entries:
    pe_gates_per_bit: 10.3
    sum_tree_gates_per_bit: 4.49
    minimum_tree_gates_per_bit: 2.19
    decision_gates_per_bit: 5.46
    wide_decision_gates_per_bit: 23.8
    sign_test_gates_per_bit: 0.897
    margin_gates_per_bit: 3.37
    check_gates_per_xor: 0.326
    parity_gates_per_bit: 7.38
    memory_gates_per_bit: 0.0589
    word_line_gates: 1.35
    read_port_gates_per_bit: 0.837
    operand_gates_per_bit: 0.429
    sram_gates_per_bit: 0.0794
    sram_gates_per_column: 0.0
    word_gates_per_bit: 8.79
    register_gates_per_bit: 0.0274
    controller_gates: 77.4
    program_gates_per_step: 0.437
    side_control_gates: 6.76
    counter_gates_per_bit: 4.75
    routing_gates_per_bit: 0.592
    core_pe_gates_per_bit: 15.0
    select_gates_per_bit: 0.228
    gates_per_and_xor: 1.42
    fold_input_gates_per_bit: 0.637
    fold_sum_gates_per_bit: 1.32
    fold_minimum_gates_per_bit: 1.59
    sum_choice_gates_per_bit: 1.85
    minimum_choice_gates_per_bit: 1.19
    climb_gates_per_bit: 4.44
    prediction_gates_per_bit: 5.59
    transform_gates_per_xor: 0.554
    instruction_gates: 5.17
    node_entry_gates: 3.1
    frozen_bit_gates: 0.305
    sequencer_gates: 14.1
    exit_control_gates: 22.6
    job_control_gates: 49.4
    stream_control_gates: 84.4
    packer_gates_per_bit: 0.814
    register_ns: 0.693
    ram_read_ns: 1.89
    read_level_ns: 0.436
    operand_ns: 0.546
    pe_ns: 2.46
    negate_ns: 1.16
    sum_level_ns: 1.51
    sum_decision_ns: 6.85
    pcr_ns: 1.64
    tree_level_ns: 2.86
    decision_ns: 5.48
    rpc_ns: 2.84
    margin_decision_ns: 10.9
    search_level_ns: 2.68
    xor_level_ns: 0.35
    word_ns: 1.02
    climb_level_ns: 0.343
    control_ns: 2.46
    program_level_ns: 0.638
    verdict_ns: 2.94
    take_ns: 2.18
    dispatch_ns: 2.92
    abandon_ns: 6.12
    stage_ns: 0.372
    fan_out_ns: 0.168
    issue_ns: 1.16
    arbiter_ns: 1.56
    select_ns: 0.803
    core_read_level_ns: 0.273
    pe_add_ns: 1.42
    pe_choice_ns: 0.969
    gather_ns: 1.51
    fold_sum_ns: 1.33
    fold_minimum_ns: 1.77
    rep_choice_ns: 3.66
    pcr_choice_ns: 2.2
    spc_choice_ns: 1.69
    rpc_choice_ns: 6.24
    flip_ns: 1.45
    plan_ns: 1.25
    core_climb_level_ns: 0.398
    arm_ns: 2.75
    predict_ns: 1.93
    check_level_ns: 0.42
    accept_ns: 1.53
    fetch_level_ns: 0.919
    launch_ns: 4.4
    give_up_ns: 1.71
    packer_ns: 1.17
    active_fj_per_gate: 0.0
    idle_fj_per_gate: 0.0
    clock_fj_per_bit: 0.0
    leakage_nw_per_gate: 0.0
cells: ECP5-85, speed 8
tools: Yosys 0.23 and nextpnr 0.11.1
check_designs: 12
fit:
- {"design":"--n 32 --k 14 --schedule fast-ssc --set main.pes=2 --set llr.internal_bits=8 --set llr.channel_bits=7","measured":{"verilog":"d58c2b0e58a17f22","period_ns":21.23,"area":2503.0,"block_rams":0}}
- {"design":"--n 32 --k 15 --schedule spec-sc-race --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set speculative.pes=2 --set speculative.units=3 --set dispatch_cycles=0 --set commit_cycles=1 --set main.pipeline_depth=2 --set speculative.pipeline_depth=2","measured":{"verilog":"ed6277a91ac2ebc1","period_ns":14.64,"area":6084.0,"block_rams":0}}
- {"design":"--n 32 --k 15 --schedule spec-sc-race --set main.pes=4 --set llr.internal_bits=4 --set llr.channel_bits=3 --set speculative.pes=4 --set speculative.units=2 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=0 --set main.chaining=true --set 'main.leaf_stages={8: 1, above: 3}' --set main.pipeline_depth=1 --set speculative.chaining=true --set 'speculative.leaf_stages={8: 1, above: 3}' --set speculative.pipeline_depth=1","measured":{"verilog":"ab17e9693f17e254","period_ns":9.847,"area":2770.0,"block_rams":0}}
- {"design":"--n 64 --k 47 --schedule syndrome --set main.pes=16 --set llr.internal_bits=5 --set llr.channel_bits=5 --set commit_cycles=0 --set 'main.fused=[]'","measured":{"verilog":"14f92bdce5237b22","period_ns":20.12,"area":3994.0,"block_rams":0}}
- {"design":"--n 32 --k 14 --schedule syndrome --set main.pes=8 --set llr.internal_bits=5 --set llr.channel_bits=3 --set commit_cycles=0 --set main.pipeline_depth=3","measured":{"verilog":"1a0e2bd17200f1d3","period_ns":13.13,"area":2158.0,"block_rams":0}}
- {"design":"--n 64 --k 56 --schedule spec-sc-abandon --set main.pes=4 --set llr.internal_bits=4 --set llr.channel_bits=4 --set ram.read_cycles=1 --set ram.bypass=true --set ports.bits_per_beat=8 --set speculative.pes=4 --set speculative.units=2 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true --set main.leaf_lanes=8 --set speculative.chaining=true --set speculative.leaf_lanes=8","measured":{"verilog":"3e75e17696c072d8","period_ns":13.58,"area":4311.0,"block_rams":0}}
- {"design":"--n 32 --k 19 --schedule fast-ssc --set main.pes=4 --set llr.internal_bits=5 --set llr.channel_bits=5 --set ram.read_cycles=1 --set ram.bypass=false --set ports.bits_per_beat=32 --set frames_in_flight=2 --set main.chaining=true --set main.leaf_stages=1 --set main.pipeline_depth=1","measured":{"verilog":"b53806c6f4af8eca","period_ns":9.447,"area":1819.0,"block_rams":0}}
- {"design":"--n 32 --k 18 --schedule spec-sc --set main.pes=8 --set llr.internal_bits=8 --set llr.channel_bits=7 --set speculative.pes=4 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=0","measured":{"verilog":"85ff89e9e79b8a5f","period_ns":25.53,"area":5168.0,"block_rams":0}}
- {"design":"--n 32 --k 17 --schedule sc --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=6 --set main.pipeline_depth=2","measured":{"verilog":"8ecb31ea41e1994d","period_ns":5.878,"area":1406.0,"block_rams":0}}
- {"design":"--n 32 --k 25 --schedule spec-sc --set main.pes=16 --set llr.internal_bits=6 --set llr.channel_bits=5 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=0 --set main.chaining=true --set main.leaf_stages=3 --set main.pipeline_depth=2 --set speculative.chaining=true --set speculative.leaf_stages=3 --set speculative.pipeline_depth=2","measured":{"verilog":"41c87036d899e4c1","period_ns":7.644,"area":4226.0,"block_rams":0}}
- {"design":"--n 32 --k 10 --schedule ssc --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=4","measured":{"verilog":"80f8f7a84d94dbd0","period_ns":8.593,"area":928.0,"block_rams":0}}
- {"design":"--n 32 --k 18 --schedule spec-nodes --set main.pes=8 --set llr.internal_bits=8 --set llr.channel_bits=8 --set speculative.pes=4 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=0 --set main.pipeline_depth=4 --set speculative.pipeline_depth=4","measured":{"verilog":"36eb56855fe85f60","period_ns":12.34,"area":4353.0,"block_rams":0}}
- {"design":"--n 256 --k 115 --schedule fast-ssc --set main.pes=8 --set llr.internal_bits=5 --set llr.channel_bits=3 --set ram.read_cycles=2 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"f4553c33a179af10","period_ns":15.33,"area":3182.0,"block_rams":0}}
- {"design":"--n 32 --k 23 --schedule spec-early --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=5 --set ram.read_cycles=4 --set ram.bypass=true --set ports.bits_per_beat=32 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.syndrome=2 --set main.chaining=true --set main.leaf_stages=3 --set main.pipeline_depth=1","measured":{"verilog":"e737cd428fe5cd48","period_ns":7.39,"area":3274.0,"block_rams":0}}
- {"design":"--n 32 --k 12 --schedule spec-sc-margin --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=7 --set speculative.pes=8 --set speculative.units=1 --set dispatch_cycles=1 --set commit_cycles=1 --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"a7611cc5e7035957","period_ns":29.02,"area":6525.0,"block_rams":0}}
- {"design":"--n 32 --k 23 --schedule syndrome --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set commit_cycles=1 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}'","measured":{"verilog":"c34651aa36de3924","period_ns":12.09,"area":1969.0,"block_rams":0}}
- {"design":"--n 64 --k 54 --schedule spec-sc-race --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=4 --set ram.read_cycles=3 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set speculative.pes=8 --set speculative.units=1 --set commit_cycles=0 --set flush_cycles=0 --set main.chaining=true --set speculative.chaining=true","measured":{"verilog":"63faf8cbf081e813","period_ns":15.1,"area":5073.0,"block_rams":0}}
- {"design":"--n 64 --k 42 --schedule syndrome --set main.pes=32 --set llr.internal_bits=4 --set llr.channel_bits=4 --set commit_cycles=0 --set 'main.fused=[]'","measured":{"verilog":"b7ac952187d74835","period_ns":17.25,"area":3203.0,"block_rams":0}}
- {"design":"--n 32 --k 23 --schedule spec-nodes --set main.pes=16 --set llr.internal_bits=6 --set llr.channel_bits=6 --set speculative.pes=2 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=1 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'speculative.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"db38228fc866af74","period_ns":11.9,"area":4256.0,"block_rams":0}}
- {"design":"--n 64 --k 32 --schedule fast-ssc --set main.pes=4 --set llr.internal_bits=5 --set llr.channel_bits=4 --set main.chaining=true","measured":{"verilog":"09c773e2fe1ea252","period_ns":15.82,"area":1711.0,"block_rams":0}}
- {"design":"--n 32 --k 25 --schedule spec-sc-race --set main.pes=8 --set llr.internal_bits=7 --set llr.channel_bits=6 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=16 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=1 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=2 --set main.pipeline_depth=1 --set speculative.chaining=true --set speculative.leaf_lanes=8 --set speculative.leaf_stages=2 --set speculative.pipeline_depth=1","measured":{"verilog":"bfe4ec8b23f801b8","period_ns":7.374,"area":3794.0,"block_rams":0}}
- {"design":"--n 1024 --construction 5g --model fpga-64 --schedule fast-ssc","measured":{"verilog":"4ea5ab613090351f","period_ns":10.79,"area":13444.0,"block_rams":46}}
- {"design":"--n 1024 --construction 5g --model fpga-interleaved --schedule spec-early-small","measured":{"verilog":"67d03b03cd47e0a6","period_ns":10.3,"area":18477.0,"block_rams":48}}
- {"design":"--n 32768 --k 29492 --model fpga-64 --schedule fast-ssc","measured":{"verilog":"660b27daed807727","period_ns":11.39,"area":13680.0,"block_rams":78}}
- {"design":"--n 32 --k 22 --schedule syndrome --set main.pes=16 --set llr.internal_bits=6 --set llr.channel_bits=5 --set commit_cycles=1","measured":{"verilog":"59a0a219240f4f79","period_ns":19.46,"area":3164.0,"block_rams":0}}
- {"design":"--n 32 --k 12 --schedule spec-nodes --set main.pes=4 --set llr.internal_bits=8 --set llr.channel_bits=7 --set speculative.pes=2 --set speculative.units=2 --set dispatch_cycles=0 --set commit_cycles=1 --set main.pipeline_depth=5 --set speculative.pipeline_depth=5 --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"0c756b9d42382f7c","period_ns":12.56,"area":4147.0,"block_rams":0}}
- {"design":"--n 256 --k 137 --schedule fast-ssc --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=5 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=8 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"a84d000dc875b1b3","period_ns":13.99,"area":3405.0,"block_rams":0}}
- {"design":"--n 128 --k 92 --schedule spec-sc --set main.pes=16 --set llr.internal_bits=4 --set llr.channel_bits=4 --set ram.read_cycles=1 --set ram.bypass=false --set ports.bits_per_beat=8 --set speculative.pes=8 --set speculative.units=2 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=2 --set main.chaining=true --set main.leaf_stages=3 --set main.pipeline_depth=1 --set speculative.chaining=true --set speculative.leaf_stages=3 --set speculative.pipeline_depth=1","measured":{"verilog":"9235b4d7c3b02ffa","period_ns":13.54,"area":9970.0,"block_rams":12}}
- {"design":"--n 64 --k 35 --schedule syndrome --set main.pes=32 --set llr.internal_bits=8 --set llr.channel_bits=8 --set commit_cycles=1 --set 'main.fused=[]'","measured":{"verilog":"8b9c2966c60c1084","period_ns":20.61,"area":6409.0,"block_rams":0}}
- {"design":"--n 64 --k 15 --schedule syndrome --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=5 --set commit_cycles=1 --set main.pipeline_depth=3","measured":{"verilog":"63f59590ade0fd8b","period_ns":13.73,"area":3082.0,"block_rams":0}}
- {"design":"--n 64 --k 34 --schedule spec-sc-abandon --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=3 --set ram.read_cycles=2 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set speculative.pes=4 --set speculative.units=2 --set commit_cycles=0 --set flush_cycles=0 --set main.chaining=true --set main.leaf_lanes=8 --set speculative.chaining=true --set speculative.leaf_lanes=8","measured":{"verilog":"32e90350905c2ecb","period_ns":13.61,"area":5524.0,"block_rams":0}}
- {"design":"--n 256 --k 55 --schedule spec-early --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=7 --set ram.read_cycles=4 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set commit_cycles=1 --set flush_cycles=0 --set exits.largest=32 --set main.extra_cycles.syndrome=2 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=1 --set main.pipeline_depth=1","measured":{"verilog":"eb8ad36cf96eb20d","period_ns":10.82,"area":5748.0,"block_rams":16}}
- {"design":"--n 32 --k 19 --schedule spec-sc-abandon --set main.pes=8 --set llr.internal_bits=5 --set llr.channel_bits=3 --set speculative.pes=8 --set speculative.units=2 --set dispatch_cycles=1 --set commit_cycles=1","measured":{"verilog":"d0a2c3f40670cee8","period_ns":21.35,"area":5781.0,"block_rams":0}}
- {"design":"--n 64 --k 36 --schedule fast-ssc --set main.pes=2 --set llr.internal_bits=6 --set llr.channel_bits=4 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'main.fused=[]'","measured":{"verilog":"fe1a09844aa8e49d","period_ns":10.73,"area":2282.0,"block_rams":0}}
- {"design":"--n 256 --k 219 --schedule syndrome --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=6 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=8 --set commit_cycles=0 --set flush_cycles=1 --set exits.largest=32 --set main.chaining=true","measured":{"verilog":"bb0644893e24fd5a","period_ns":17.8,"area":5205.0,"block_rams":0}}
- {"design":"--n 64 --k 48 --schedule spec-sc-abandon --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set ram.read_cycles=2 --set ram.bypass=false --set ports.bits_per_beat=16 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=1 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=2 --set main.pipeline_depth=2 --set speculative.chaining=true --set speculative.leaf_lanes=8 --set speculative.leaf_stages=2 --set speculative.pipeline_depth=2","measured":{"verilog":"69e07c7b40f280c6","period_ns":8.834,"area":4173.0,"block_rams":0}}
check:
- {"design":"--n 32 --k 27 --schedule sc --set main.pes=16 --set llr.internal_bits=8 --set llr.channel_bits=6","measured":{"verilog":"9fb12bc16f35aa73","period_ns":7.721,"area":2058.0,"block_rams":0}}
- {"design":"--n 32 --k 11 --schedule spec-nodes --set main.pes=2 --set llr.internal_bits=6 --set llr.channel_bits=5 --set speculative.pes=2 --set speculative.units=2 --set dispatch_cycles=1 --set commit_cycles=0 --set main.pipeline_depth=5 --set speculative.pipeline_depth=5","measured":{"verilog":"7a34332a3f41bb54","period_ns":10.91,"area":3728.0,"block_rams":0}}
- {"design":"--n 32 --k 11 --schedule spec-early --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=5 --set ram.read_cycles=1 --set ram.bypass=false --set ram.above=0 --set ports.bits_per_beat=8 --set commit_cycles=0 --set flush_cycles=1 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"8fc3e0ac19e92232","period_ns":14.54,"area":3742.0,"block_rams":0}}
- {"design":"--n 128 --k 53 --schedule spec-sc-race --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=4 --set ram.read_cycles=4 --set ram.bypass=true --set ports.bits_per_beat=8 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=1 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=1 --set main.pipeline_depth=3 --set speculative.chaining=true --set speculative.leaf_lanes=8 --set speculative.leaf_stages=1 --set speculative.pipeline_depth=3","measured":{"verilog":"3a2ebc8963dc1539","period_ns":9.74,"area":5937.0,"block_rams":0}}
- {"design":"--n 64 --k 45 --schedule syndrome --set main.pes=32 --set llr.internal_bits=6 --set llr.channel_bits=5 --set commit_cycles=0 --set 'main.fused=[]'","measured":{"verilog":"6111b36b81c5305a","period_ns":22.34,"area":6196.0,"block_rams":0}}
- {"design":"--n 64 --k 33 --schedule fast-ssc --set main.pes=2 --set llr.internal_bits=8 --set llr.channel_bits=8 --set main.pipeline_depth=3 --set 'main.fused=[]'","measured":{"verilog":"32f4ffa50ed86a7c","period_ns":11.67,"area":2648.0,"block_rams":0}}
- {"design":"--n 32 --k 13 --schedule spec-sc-race --set main.pes=4 --set llr.internal_bits=5 --set llr.channel_bits=4 --set ram.read_cycles=2 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true --set main.leaf_lanes=8 --set speculative.chaining=true --set speculative.leaf_lanes=8","measured":{"verilog":"1522d7b843c7188e","period_ns":12.75,"area":2945.0,"block_rams":0}}
- {"design":"--n 64 --k 31 --schedule fast-ssc --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=3 --set 'main.merged=[g-R1, g-SPC]' --set main.chaining=true --set main.leaf_stages=3 --set main.pipeline_depth=2","measured":{"verilog":"b9b615c398ad67ed","period_ns":7.211,"area":1487.0,"block_rams":0}}
- {"design":"--n 32 --k 17 --schedule spec-sc --set main.pes=2 --set llr.internal_bits=7 --set llr.channel_bits=7 --set speculative.pes=2 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=0","measured":{"verilog":"ac685d3ebe000a3b","period_ns":20.0,"area":4235.0,"block_rams":0}}
- {"design":"--n 64 --k 45 --schedule syndrome --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=5 --set commit_cycles=0 --set main.pipeline_depth=4 --set 'main.fused=[]'","measured":{"verilog":"21657cc4e201e04e","period_ns":11.09,"area":3087.0,"block_rams":0}}
- {"design":"--n 32 --k 14 --schedule spec-early --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=3 --set frames_in_flight=2 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true","measured":{"verilog":"7de18c83b2455b0b","period_ns":19.24,"area":4313.0,"block_rams":0}}
- {"design":"--n 64 --k 43 --schedule spec-sc-race --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=3 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=8 --set speculative.pes=8 --set speculative.units=1 --set commit_cycles=0 --set flush_cycles=0 --set main.extra_cycles.verify=2 --set main.chaining=true --set main.leaf_stages=1 --set main.pipeline_depth=2 --set speculative.chaining=true --set speculative.leaf_stages=1 --set speculative.pipeline_depth=2","measured":{"verilog":"6cc2c9a3ca6f54df","period_ns":9.561,"area":3294.0,"block_rams":0}}
