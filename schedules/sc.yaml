# yaml-language-server: $schema=../schemas/schedule.json
# Plain successive cancellation: every node down to single bits.
name: sc
leaves: []
