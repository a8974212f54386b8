# Written by `specsc calibrate`, which goes on from here. A design is the arguments of `specsc synth`.
# To add one of your own, add a line `- {design: ...}` under `fit` or `check`.
format: 1
start:
  name: asap7
  fabric: cells
  library: ASAP7 7.5-track RVT, slow corner
  liberty:
  - asap7sc7p5t_AO_RVT_SS_nldm_211120.lib.gz
  - asap7sc7p5t_INVBUF_RVT_SS_nldm_220122.lib.gz
  - asap7sc7p5t_OA_RVT_SS_nldm_211120.lib.gz
  - asap7sc7p5t_SEQ_RVT_SS_nldm_220123.lib
  - asap7sc7p5t_SIMPLE_RVT_SS_nldm_211120.lib.gz
  exclude_cells:
  - SDF*
  - ICG*
  entries:
    pe_gates_per_bit: 19.1
    sum_tree_gates_per_bit: 8.86
    minimum_tree_gates_per_bit: 4.81
    decision_gates_per_bit: 15.6
    wide_decision_gates_per_bit: 34.2
    sign_test_gates_per_bit: 2.46
    margin_gates_per_bit: 17.0
    check_gates_per_xor: 1.52
    parity_gates_per_bit: 13.6
    memory_gates_per_bit: 5.51
    word_line_gates: 7.03
    read_port_gates_per_bit: 1.67
    operand_gates_per_bit: 2.29
    sram_gates_per_bit: 0.7
    sram_gates_per_column: 8.0
    word_gates_per_bit: 24.0
    register_gates_per_bit: 4.86
    controller_gates: 306.0
    program_gates_per_step: 1.94
    side_control_gates: 35.7
    counter_gates_per_bit: 14.5
    routing_gates_per_bit: 2.23
    core_pe_gates_per_bit: 21.7
    select_gates_per_bit: 1.09
    gates_per_and_xor: 5.71
    fold_input_gates_per_bit: 0.919
    fold_sum_gates_per_bit: 9.12
    fold_minimum_gates_per_bit: 3.97
    sum_choice_gates_per_bit: 6.49
    minimum_choice_gates_per_bit: 4.33
    climb_gates_per_bit: 9.31
    prediction_gates_per_bit: 23.0
    transform_gates_per_xor: 1.93
    instruction_gates: 9.27
    node_entry_gates: 29.3
    frozen_bit_gates: 0.248
    sequencer_gates: 67.4
    exit_control_gates: 55.9
    job_control_gates: 127.0
    stream_control_gates: 74.7
    packer_gates_per_bit: 1.96
    register_ns: 0.0968
    ram_read_ns: 0.205
    read_level_ns: 0.0464
    operand_ns: 0.0401
    pe_ns: 0.277
    negate_ns: 0.0679
    sum_level_ns: 0.118
    sum_decision_ns: 0.541
    pcr_ns: 0.207
    tree_level_ns: 0.175
    decision_ns: 0.57
    rpc_ns: 0.427
    margin_decision_ns: 1.29
    search_level_ns: 0.28
    xor_level_ns: 0.0196
    word_ns: 0.141
    climb_level_ns: 0.0415
    control_ns: 0.381
    program_level_ns: 0.0507
    verdict_ns: 0.124
    take_ns: 0.183
    dispatch_ns: 0.255
    abandon_ns: 0.527
    stage_ns: 0.0891
    fan_out_ns: 0.0108
    issue_ns: 0.073
    arbiter_ns: 0.121
    select_ns: 0.0401
    core_read_level_ns: 0.0211
    pe_add_ns: 0.267
    pe_choice_ns: 0.146
    gather_ns: 0.178
    fold_sum_ns: 0.204
    fold_minimum_ns: 0.186
    rep_choice_ns: 0.17
    pcr_choice_ns: 0.295
    spc_choice_ns: 0.203
    rpc_choice_ns: 0.553
    flip_ns: 0.163
    plan_ns: 0.122
    core_climb_level_ns: 0.0347
    arm_ns: 0.0942
    predict_ns: 0.152
    check_level_ns: 0.0432
    accept_ns: 0.149
    fetch_level_ns: 0.0584
    launch_ns: 0.473
    give_up_ns: 0.0475
    packer_ns: 0.0782
    active_fj_per_gate: 17.0
    idle_fj_per_gate: 3.0
    clock_fj_per_bit: 1.03
    leakage_nw_per_gate: 0.34
cells: 499d8a6841748ccf
tools: Yosys 0.23 and OpenSTA 2.0.17
check_designs: 12
fit:
- {"design":"--n 64 --k 31 --schedule spec-sc-race --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set speculative.pes=2 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=1 --set main.pipeline_depth=2 --set speculative.pipeline_depth=2","measured":{"verilog":"7b834944d4d9cd15","period_ns":1.708,"area":21570.0,"parts":{"control":1172.0,"leaves":4489.0,"memory":13311.0,"pes":835.0,"pipeline_registers":1567.0,"tests":197.0},"frame_pj":39.13}}
- {"design":"--n 32 --k 24 --schedule syndrome --set main.pes=8 --set llr.internal_bits=7 --set llr.channel_bits=5 --set commit_cycles=0","measured":{"verilog":"08dc229964d9f22b","period_ns":1.738,"area":9133.0,"parts":{"control":530.0,"exits":235.0,"leaves":2705.0,"memory":4673.0,"pes":990.0},"frame_pj":4.815}}
- {"design":"--n 64 --k 20 --schedule spec-sc-margin --set main.pes=16 --set llr.internal_bits=8 --set llr.channel_bits=8 --set speculative.pes=8 --set speculative.units=2 --set dispatch_cycles=1 --set commit_cycles=0 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'speculative.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"464f6933f81b3837","period_ns":2.991,"area":46548.0,"parts":{"control":2378.0,"leaves":9100.0,"memory":20110.0,"pes":4806.0,"pipeline_registers":1406.0,"tests":8747.0},"frame_pj":36.02}}
- {"design":"--n 32 --k 7 --schedule syndrome --set main.pes=8 --set llr.internal_bits=5 --set llr.channel_bits=5 --set commit_cycles=0 --set 'main.fused=[]'","measured":{"verilog":"284cf218c4d15c21","period_ns":1.598,"area":7563.0,"parts":{"control":545.0,"exits":215.0,"leaves":2083.0,"memory":4075.0,"pes":646.0},"frame_pj":5.465}}
- {"design":"--n 128 --k 73 --schedule syndrome --set main.pes=2 --set llr.internal_bits=5 --set llr.channel_bits=3 --set commit_cycles=0 --set main.pipeline_depth=3","measured":{"verilog":"621e784e33b869ee","period_ns":1.51,"area":19656.0,"parts":{"control":1013.0,"exits":1042.0,"leaves":1858.0,"memory":13877.0,"pes":164.0,"pipeline_registers":1701.0},"frame_pj":102.0}}
- {"design":"--n 32 --k 23 --schedule spec-sc-race --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=6 --set speculative.pes=4 --set speculative.units=3 --set dispatch_cycles=0 --set commit_cycles=1","measured":{"verilog":"9ad76b5b15c8a887","period_ns":1.684,"area":17898.0,"parts":{"control":1538.0,"leaves":3945.0,"memory":10622.0,"pes":1678.0,"pipeline_registers":17.0,"tests":99.0},"frame_pj":9.718}}
- {"design":"--n 64 --k 31 --schedule syndrome --set main.pes=16 --set llr.internal_bits=6 --set llr.channel_bits=6 --set commit_cycles=1 --set main.pipeline_depth=2 --set 'main.fused=[]'","measured":{"verilog":"b82ea5c4e80ca051","period_ns":1.182,"area":16278.0,"parts":{"control":944.0,"exits":486.0,"leaves":2668.0,"memory":8709.0,"pes":1671.0,"pipeline_registers":1800.0},"frame_pj":20.48}}
- {"design":"--n 32 --k 18 --schedule spec-sc --set main.pes=8 --set llr.internal_bits=8 --set llr.channel_bits=7 --set speculative.pes=4 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=0","measured":{"verilog":"85ff89e9e79b8a5f","period_ns":2.254,"area":17410.0,"parts":{"control":1233.0,"leaves":6030.0,"memory":8209.0,"pes":1806.0,"tests":133.0},"frame_pj":9.445}}
- {"design":"--n 128 --k 48 --schedule sc --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=6 --set main.pipeline_depth=2","measured":{"verilog":"d3d7fd1a58d9af3d","period_ns":0.771,"area":19311.0,"parts":{"control":777.0,"memory":17628.0,"pes":539.0,"pipeline_registers":367.0},"frame_pj":179.4}}
- {"design":"--n 32 --k 8 --schedule fast-ssc --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set 'main.fused=[]'","measured":{"verilog":"1a2d3947db6c6a57","period_ns":1.408,"area":7099.0,"parts":{"control":331.0,"leaves":1915.0,"memory":4354.0,"pes":499.0},"frame_pj":6.609}}
- {"design":"--n 64 --k 21 --schedule spec-nodes --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set speculative.pes=4 --set speculative.units=2 --set dispatch_cycles=1 --set commit_cycles=1 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'speculative.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}'","measured":{"verilog":"c3757506fd4a9319","period_ns":1.128,"area":20645.0,"parts":{"control":1244.0,"exits":5244.0,"leaves":1874.0,"memory":10590.0,"pes":519.0,"pipeline_registers":1174.0},"frame_pj":22.97}}
- {"design":"--n 64 --k 25 --schedule ssc --set main.pes=2 --set llr.internal_bits=6 --set llr.channel_bits=4","measured":{"verilog":"bc2ad3045e1949f0","period_ns":1.021,"area":8008.0,"parts":{"control":418.0,"memory":7302.0,"pes":288.0},"frame_pj":19.79}}
- {"design":"--n 32 --k 18 --schedule spec-nodes --set main.pes=8 --set llr.internal_bits=8 --set llr.channel_bits=8 --set speculative.pes=4 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=0 --set main.pipeline_depth=4 --set speculative.pipeline_depth=4","measured":{"verilog":"36eb56855fe85f60","period_ns":1.124,"area":18823.0,"parts":{"control":898.0,"exits":2026.0,"leaves":3409.0,"memory":6456.0,"pes":1229.0,"pipeline_registers":4805.0},"frame_pj":13.13}}
- {"design":"--n 32 --k 7 --schedule syndrome --set main.pes=2 --set llr.internal_bits=5 --set llr.channel_bits=4 --set commit_cycles=0","measured":{"verilog":"5dd3bbb584f9ff44","period_ns":1.702,"area":6247.0,"parts":{"control":400.0,"exits":246.0,"leaves":1666.0,"memory":3734.0,"pes":202.0},"frame_pj":7.35}}
- {"design":"--n 128 --k 61 --schedule sc --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=5 --set main.pipeline_depth=2","measured":{"verilog":"38b67ad206dadf13","period_ns":0.775,"area":18421.0,"parts":{"control":888.0,"memory":15965.0,"pes":940.0,"pipeline_registers":629.0},"frame_pj":196.1}}
- {"design":"--n 32 --k 12 --schedule spec-sc-margin --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=7 --set speculative.pes=8 --set speculative.units=1 --set dispatch_cycles=1 --set commit_cycles=1 --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"a7611cc5e7035957","period_ns":2.186,"area":19864.0,"parts":{"control":1370.0,"leaves":4634.0,"memory":7791.0,"pes":2597.0,"pipeline_registers":17.0,"tests":3455.0},"frame_pj":9.663}}
- {"design":"--n 64 --k 43 --schedule syndrome --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=5 --set commit_cycles=1 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}'","measured":{"verilog":"6e6b38d43d85d58a","period_ns":1.187,"area":15651.0,"parts":{"control":1022.0,"exits":621.0,"leaves":2636.0,"memory":8876.0,"pes":2014.0,"pipeline_registers":482.0},"frame_pj":14.65}}
- {"design":"--n 64 --k 16 --schedule spec-sc --set main.pes=2 --set llr.internal_bits=7 --set llr.channel_bits=7 --set speculative.pes=2 --set speculative.units=1 --set dispatch_cycles=0 --set commit_cycles=0 --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"b12c465d5040ab12","period_ns":1.64,"area":20851.0,"parts":{"control":1295.0,"leaves":4335.0,"memory":14248.0,"pes":590.0,"tests":383.0},"frame_pj":61.06}}
- {"design":"--n 128 --k 67 --schedule sc --set main.pes=2 --set llr.internal_bits=7 --set llr.channel_bits=7 --set main.pipeline_depth=5 --set 'main.fused=[]'","measured":{"verilog":"a82c7684d49ad2e7","period_ns":0.615,"area":22936.0,"parts":{"control":1101.0,"memory":20411.0,"pes":282.0,"pipeline_registers":1142.0},"frame_pj":367.7}}
- {"design":"--n 128 --k 94 --schedule syndrome --set main.pes=32 --set llr.internal_bits=4 --set llr.channel_bits=4 --set commit_cycles=0 --set 'main.fused=[]'","measured":{"verilog":"c37b3589b194b382","period_ns":1.77,"area":20531.0,"parts":{"control":1405.0,"exits":1340.0,"leaves":3069.0,"memory":12814.0,"pes":1904.0},"frame_pj":29.41}}
- {"design":"--n 128 --k 39 --schedule fast-ssc --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=6 --set ram.read_cycles=1 --set ram.bypass=false --set ram.above=0 --set ports.bits_per_beat=8 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"760fb9d00d02762c","period_ns":1.411,"area":7275.0,"parts":{"control":2869.0,"leaves":2426.0,"memory":921.0,"pes":456.0,"pipeline_registers":604.0}}}
- {"design":"--n 64 --k 51 --schedule ssc --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=6 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=32 --set 'main.merged=[g-R1, g-SPC]' --set main.chaining=true","measured":{"verilog":"0e5830972a450f93","period_ns":0.866,"area":16100.0,"parts":{"control":5681.0,"memory":5675.0,"pes":2369.0,"pipeline_registers":2375.0}}}
- {"design":"--n 32 --k 25 --schedule fast-ssc --set main.pes=4 --set llr.internal_bits=4 --set llr.channel_bits=3 --set frames_in_flight=3 --set 'main.merged=[g-R1, g-SPC]' --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=2 --set main.pipeline_depth=2","measured":{"verilog":"c42d75a158fb697d","period_ns":0.934,"area":14616.0,"parts":{"control":1602.0,"leaves":578.0,"memory":9470.0,"pes":280.0,"pipeline_registers":2686.0},"frame_pj":5.275}}
- {"design":"--n 64 --k 18 --schedule fast-ssc --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=5 --set 'main.merged=[g-R1, g-SPC]' --set main.chaining=true --set main.leaf_stages=1 --set main.pipeline_depth=3","measured":{"verilog":"aa7c84c127dbdd15","period_ns":1.275,"area":16269.0,"parts":{"control":769.0,"leaves":3088.0,"memory":8952.0,"pes":905.0,"pipeline_registers":2555.0},"frame_pj":26.69}}
- {"design":"--n 64 --k 21 --schedule ssc --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=6 --set ram.read_cycles=3 --set ram.bypass=true --set ports.bits_per_beat=8 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"5f13f3fd03cfd5ca","period_ns":0.837,"area":14409.0,"parts":{"control":3917.0,"memory":5522.0,"pes":2327.0,"pipeline_registers":2644.0}}}
- {"design":"--n 32 --k 7 --schedule spec-sc-race --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=5 --set ram.read_cycles=4 --set ram.bypass=false --set ports.bits_per_beat=32 --set speculative.pes=8 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=1 --set main.extra_cycles.verify=0 --set main.chaining=true --set main.leaf_lanes=8 --set 'main.leaf_stages={8: 1, above: 3}' --set main.pipeline_depth=2 --set speculative.chaining=true --set speculative.leaf_lanes=8 --set 'speculative.leaf_stages={8: 1, above: 3}' --set speculative.pipeline_depth=2","measured":{"verilog":"a828a72badc4fe18","period_ns":0.928,"area":23037.0,"parts":{"control":3944.0,"exits":93.0,"leaves":3436.0,"memory":4250.0,"pes":1846.0,"pipeline_registers":8857.0,"tests":612.0}}}
- {"design":"--n 32 --k 22 --schedule spec-sc-abandon --set main.pes=16 --set llr.internal_bits=4 --set llr.channel_bits=4 --set ram.read_cycles=1 --set ram.bypass=true --set ports.bits_per_beat=8 --set speculative.pes=8 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true --set speculative.chaining=true","measured":{"verilog":"4f09ccab8aed7159","period_ns":1.286,"area":12887.0,"parts":{"control":3586.0,"exits":98.0,"leaves":1416.0,"memory":4894.0,"pes":1493.0,"pipeline_registers":798.0,"tests":603.0}}}
- {"design":"--n 64 --k 12 --schedule syndrome --set main.pes=16 --set llr.internal_bits=5 --set llr.channel_bits=5 --set commit_cycles=1 --set flush_cycles=0 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"a8840ad2038dc0c5","period_ns":1.692,"area":16059.0,"parts":{"control":1776.0,"exits":2584.0,"leaves":2468.0,"memory":7550.0,"pes":1623.0,"pipeline_registers":59.0},"frame_pj":12.14}}
- {"design":"--n 256 --k 56 --schedule ssc --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=5 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=16 --set main.chaining=true --set main.leaf_lanes=16 --set main.leaf_stages=2 --set main.pipeline_depth=2","measured":{"verilog":"9ef5be9145dc8ba9","period_ns":0.618,"area":18110.0,"parts":{"control":6058.0,"memory":6116.0,"pes":2330.0,"pipeline_registers":3606.0}}}
- {"design":"--n 32 --k 13 --schedule spec-sc --set main.pes=4 --set llr.internal_bits=4 --set llr.channel_bits=3 --set ram.read_cycles=3 --set ram.bypass=false --set ports.bits_per_beat=8 --set speculative.pes=4 --set speculative.units=2 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true --set main.leaf_lanes=8 --set speculative.chaining=true --set speculative.leaf_lanes=8","measured":{"verilog":"5863f198c26e3379","period_ns":1.076,"area":14449.0,"parts":{"control":2885.0,"exits":112.0,"leaves":2045.0,"memory":4201.0,"pes":843.0,"pipeline_registers":3504.0,"tests":860.0}}}
- {"design":"--n 32 --k 10 --schedule syndrome --set main.pes=4 --set llr.internal_bits=4 --set llr.channel_bits=3 --set commit_cycles=0 --set flush_cycles=1 --set main.extra_cycles.syndrome=2 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=4 --set main.pipeline_depth=2","measured":{"verilog":"a56812c7d2f48eca","period_ns":0.667,"area":9039.0,"parts":{"control":1000.0,"exits":1249.0,"leaves":1101.0,"memory":3059.0,"pes":288.0,"pipeline_registers":2342.0},"frame_pj":8.773}}
- {"design":"--n 256 --k 197 --schedule syndrome --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=4 --set ram.read_cycles=2 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set commit_cycles=0 --set flush_cycles=1 --set exits.largest=32 --set main.chaining=true","measured":{"verilog":"bf7c1d7be8842267","period_ns":1.419,"area":10790.0,"parts":{"control":3254.0,"exits":1496.0,"leaves":2574.0,"memory":1599.0,"pes":480.0,"pipeline_registers":1388.0}}}
- {"design":"--n 32 --k 21 --schedule spec-sc-race --set main.pes=4 --set llr.internal_bits=5 --set llr.channel_bits=3 --set ram.read_cycles=2 --set ram.bypass=true --set ports.bits_per_beat=8 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=0 --set flush_cycles=1 --set main.extra_cycles.verify=0 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=1 --set main.pipeline_depth=3 --set speculative.chaining=true --set speculative.leaf_lanes=8 --set speculative.leaf_stages=1 --set speculative.pipeline_depth=3","measured":{"verilog":"559e1ed66028b761","period_ns":0.689,"area":14042.0,"parts":{"control":2582.0,"exits":89.0,"leaves":2517.0,"memory":3306.0,"pes":814.0,"pipeline_registers":4125.0,"tests":609.0}}}
- {"design":"--n 64 --k 53 --schedule spec-sc-abandon --set main.pes=8 --set llr.internal_bits=5 --set llr.channel_bits=3 --set ram.read_cycles=4 --set ram.bypass=false --set ports.bits_per_beat=32 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true --set speculative.chaining=true","measured":{"verilog":"5da1daf91bb6c3d3","period_ns":1.356,"area":21483.0,"parts":{"control":4347.0,"exits":114.0,"leaves":2861.0,"memory":6622.0,"pes":1148.0,"pipeline_registers":5377.0,"tests":1016.0}}}
- {"design":"--n 32 --k 20 --schedule fast-ssc --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=4 --set ram.read_cycles=4 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set frames_in_flight=2 --set main.chaining=true --set main.leaf_lanes=8 --set 'main.leaf_stages={8: 1, above: 3}' --set main.pipeline_depth=1","measured":{"verilog":"342d7ccd3cf2c345","period_ns":0.899,"area":11912.0,"parts":{"control":3276.0,"leaves":1944.0,"memory":1778.0,"pes":938.0,"pipeline_registers":3976.0}}}
- {"design":"--n 64 --k 32 --schedule spec-early --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set ram.read_cycles=3 --set ram.bypass=true --set ports.bits_per_beat=8 --set commit_cycles=0 --set flush_cycles=0 --set main.chaining=true","measured":{"verilog":"b2d0da0baf88485f","period_ns":1.44,"area":17578.0,"parts":{"control":3613.0,"exits":5356.0,"leaves":3110.0,"memory":3099.0,"pes":609.0,"pipeline_registers":1792.0}}}
- {"design":"--n 32 --k 20 --schedule spec-sc-race --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=3 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=1 --set flush_cycles=1 --set main.extra_cycles.verify=2 --set main.chaining=true --set main.leaf_stages=2 --set main.pipeline_depth=2 --set speculative.chaining=true --set speculative.leaf_stages=2 --set speculative.pipeline_depth=2","measured":{"verilog":"45207109cb5ec287","period_ns":0.759,"area":12311.0,"parts":{"control":1011.0,"exits":102.0,"leaves":1928.0,"memory":5747.0,"pes":579.0,"pipeline_registers":2310.0,"tests":634.0},"frame_pj":6.94}}
- {"design":"--n 32 --k 12 --schedule spec-early --set main.pes=16 --set llr.internal_bits=7 --set llr.channel_bits=6 --set ram.read_cycles=1 --set ram.bypass=true --set ports.bits_per_beat=16 --set commit_cycles=0 --set flush_cycles=1 --set main.chaining=true --set main.leaf_lanes=16","measured":{"verilog":"3837240c4f6b691c","period_ns":1.709,"area":17744.0,"parts":{"control":5362.0,"exits":2789.0,"leaves":3870.0,"memory":3341.0,"pes":1758.0,"pipeline_registers":624.0}}}
check:
- {"design":"--n 64 --k 46 --schedule fast-ssc --set main.pes=8 --set llr.internal_bits=6 --set llr.channel_bits=6","measured":{"verilog":"b83862153142b37f","period_ns":1.811,"area":12936.0,"parts":{"control":536.0,"leaves":2606.0,"memory":8924.0,"pes":870.0},"frame_pj":14.78}}
- {"design":"--n 32 --k 27 --schedule spec-nodes --set main.pes=4 --set llr.internal_bits=5 --set llr.channel_bits=5 --set speculative.pes=2 --set speculative.units=3 --set dispatch_cycles=0 --set commit_cycles=0 --set 'main.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}' --set 'speculative.extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}'","measured":{"verilog":"394b1bd5c83fb04f","period_ns":1.296,"area":12690.0,"parts":{"control":925.0,"exits":4020.0,"leaves":1411.0,"memory":5331.0,"pes":324.0,"pipeline_registers":679.0},"frame_pj":6.968}}
- {"design":"--n 64 --k 44 --schedule spec-early --set main.pes=4 --set llr.internal_bits=5 --set llr.channel_bits=4 --set ram.read_cycles=1 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=16 --set commit_cycles=1 --set flush_cycles=0 --set main.chaining=true","measured":{"verilog":"4eedd2669e05bf41","period_ns":1.592,"area":15702.0,"parts":{"control":3709.0,"exits":5572.0,"leaves":2727.0,"memory":2580.0,"pes":392.0,"pipeline_registers":722.0}}}
- {"design":"--n 32 --k 20 --schedule spec-sc-abandon --set main.pes=4 --set llr.internal_bits=4 --set llr.channel_bits=3 --set speculative.pes=4 --set speculative.units=1 --set commit_cycles=0 --set flush_cycles=1 --set main.extra_cycles.verify=0 --set main.chaining=true --set main.leaf_lanes=8 --set main.leaf_stages=2 --set main.pipeline_depth=1 --set speculative.chaining=true --set speculative.leaf_lanes=8 --set speculative.leaf_stages=2 --set speculative.pipeline_depth=1","measured":{"verilog":"87d4373d47261897","period_ns":0.899,"area":10740.0,"parts":{"control":998.0,"exits":98.0,"leaves":1876.0,"memory":5551.0,"pes":343.0,"pipeline_registers":1229.0,"tests":646.0},"frame_pj":5.982}}
- {"design":"--n 32 --k 20 --schedule fast-ssc --set main.pes=16 --set llr.internal_bits=4 --set llr.channel_bits=3","measured":{"verilog":"a538b709baca3910","period_ns":1.811,"area":5735.0,"parts":{"control":324.0,"leaves":1743.0,"memory":2981.0,"pes":687.0},"frame_pj":3.058}}
- {"design":"--n 32 --k 9 --schedule syndrome --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=4 --set commit_cycles=0 --set main.pipeline_depth=2","measured":{"verilog":"b80bc559af3b0d29","period_ns":1.049,"area":6989.0,"parts":{"control":428.0,"exits":216.0,"leaves":1638.0,"memory":3382.0,"pes":494.0,"pipeline_registers":832.0},"frame_pj":4.47}}
- {"design":"--n 128 --k 98 --schedule spec-sc --set main.pes=4 --set llr.internal_bits=6 --set llr.channel_bits=4 --set ram.read_cycles=2 --set ram.bypass=false --set ports.bits_per_beat=32 --set speculative.pes=4 --set speculative.units=2 --set commit_cycles=1 --set flush_cycles=1 --set main.chaining=true --set speculative.chaining=true","measured":{"verilog":"7054203be11d1487","period_ns":1.473,"area":30036.0,"parts":{"control":4897.0,"exits":162.0,"leaves":4601.0,"memory":12910.0,"pes":1597.0,"pipeline_registers":3638.0,"tests":2233.0}}}
- {"design":"--n 256 --k 188 --schedule fast-ssc --set main.pes=32 --set llr.internal_bits=5 --set llr.channel_bits=5 --set ram.read_cycles=1 --set ram.bypass=true --set ram.above=0 --set ports.bits_per_beat=8 --set main.chaining=true --set main.leaf_stages=3 --set main.pipeline_depth=2","measured":{"verilog":"8c86c61d53170d44","period_ns":0.723,"area":26023.0,"parts":{"control":5859.0,"leaves":5806.0,"memory":4995.0,"pes":2958.0,"pipeline_registers":6405.0}}}
- {"design":"--n 32 --k 6 --schedule spec-nodes --set main.pes=4 --set llr.internal_bits=7 --set llr.channel_bits=5 --set speculative.pes=2 --set speculative.units=2 --set dispatch_cycles=0 --set commit_cycles=0 --set 'main.fused=[]' --set 'speculative.fused=[]'","measured":{"verilog":"261ca55f01c915a7","period_ns":1.493,"area":12370.0,"parts":{"control":861.0,"exits":3247.0,"leaves":2164.0,"memory":5592.0,"pes":507.0},"frame_pj":9.99}}
- {"design":"--n 32 --k 11 --schedule fast-ssc --set main.pes=2 --set llr.internal_bits=8 --set llr.channel_bits=7 --set main.pipeline_depth=2 --set 'main.fused=[]'","measured":{"verilog":"92c74fb6b2824d88","period_ns":1.095,"area":9603.0,"parts":{"control":325.0,"leaves":2773.0,"memory":5423.0,"pes":322.0,"pipeline_registers":761.0},"frame_pj":17.27}}
- {"design":"--n 128 --k 78 --schedule spec-early --set main.pes=16 --set llr.internal_bits=6 --set llr.channel_bits=5 --set ram.read_cycles=3 --set ram.bypass=true --set ports.bits_per_beat=32 --set commit_cycles=1 --set flush_cycles=1 --set exits.largest=128 --set main.chaining=true --set main.leaf_lanes=8","measured":{"verilog":"9509e271c9a86207","period_ns":1.755,"area":37578.0,"parts":{"control":8259.0,"exits":10887.0,"leaves":4734.0,"memory":8277.0,"pes":1950.0,"pipeline_registers":3471.0}}}
- {"design":"--n 32 --k 22 --schedule spec-sc --set main.pes=8 --set llr.internal_bits=4 --set llr.channel_bits=3 --set speculative.pes=8 --set speculative.units=2 --set commit_cycles=1 --set flush_cycles=0 --set main.extra_cycles.verify=0 --set main.chaining=true --set 'main.leaf_stages={8: 1, above: 3}' --set main.pipeline_depth=1 --set speculative.chaining=true --set 'speculative.leaf_stages={8: 1, above: 3}' --set speculative.pipeline_depth=1","measured":{"verilog":"1e8ca40988052407","period_ns":0.772,"area":16904.0,"parts":{"control":1275.0,"exits":93.0,"leaves":2703.0,"memory":8264.0,"pes":630.0,"pipeline_registers":3212.0,"tests":729.0},"frame_pj":6.608}}
