# yaml-language-server: $schema=../../schemas/schedule.json
# The merge of modern-ssc that has Verilog and puts no tree behind the PEs.
name: fast-ssc+g-R1
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
merged: [g-R1]
