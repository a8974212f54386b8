# The slowest path between two registers, with an ideal clock and no wires.
read_liberty cells.lib
read_verilog netlist.v
link_design @TOP@
set_cmd_units -time ns
create_clock -name clk -period @PERIOD@ [get_ports clk]
@RAM_DELAYS@
report_checks -digits 3
