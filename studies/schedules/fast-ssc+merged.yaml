# yaml-language-server: $schema=../../schemas/schedule.json
# The part of modern-ssc that has Verilog.
name: fast-ssc+merged
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
merged: [g-R1, g-SPC]
