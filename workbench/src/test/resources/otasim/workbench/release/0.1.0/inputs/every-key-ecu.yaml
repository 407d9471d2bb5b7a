# Sets every key of an ECU profile. The figures are made up.
extends: s32k144
name: sensor
hardware: sensor-b
cpu_clock: 48MHz (bench)
boot_time: 10ms (guess)
ram_budget: 7680
staging_ram: 4KiB
staging_blocks: 1
receives_while_busy: false
bootloader: safe
timing: typical
code_flash:
  start: 0x4000
  blocks:
    - {count: 16, size: 2KiB, erase: {typical: 22ms, worst: 40ms}}
  program_unit: 8
  program: {typical: 85us, worst: 200us}
  blank_check: {typical: 1us, worst: 2us}
  erased_value: 0xFF
  erased_reads: erased-value
  endurance: 10000
data_flash:
  start: 0x40000
  blocks:
    - {count: 4, size: 2KiB, erase: {typical: 22ms, worst: 40ms}}
  program_unit: 8
  program: {typical: 85us, worst: 200us}
  blank_check: {typical: 1us, worst: 2us}
  erased_value: 0xFF
  erased_reads: erased-value
  endurance: 10000
cycles:
  flash_read: 10
  output_byte: 10
  ram_move: 10
  scan: 10
  binary_decision: 10
  mixer_input: 10
  bit_field: 10
  table_reset: 10
  checksum_byte: 10
  hash_byte: 10
sources: {bench: a note}
assumptions: {guess: another note}
