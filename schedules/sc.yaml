# yaml-language-server: $schema=../schemas/schedule.json
# Plain successive cancellation, down to single bits.
name: sc
leaves: []
