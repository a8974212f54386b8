# yaml-language-server: $schema=../schemas/schedule.json
# A list of 8, bit by bit.
name: sc-list
leaves: []
list: 8
