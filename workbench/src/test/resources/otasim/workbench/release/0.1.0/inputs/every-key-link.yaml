# Sets every key of a link profile. The figures are made up.
extends: canfd-2m
name: busy
bit_rate: 500k (bench)
data_bit_rate: 2M (guess)
stuffing: worst
share: 50%
background:
  - {id: 0x18FEF100, extended: true, length: 4, period: 100ms}
frame_error_rate: 0.1%
faults: {lost: 0, duplicated: 0, corrupted: 0}
transport: isotp
chunk_size: 128
p2: 100ms
p2_star: 2s
s3: 4s
stop_and_wait: {ack_timeout: 100ms, retries: 2}
isotp:
  fd: true
  extended_ids: true
  block_size: 8
  st_min: 1ms
  padding: 0xAA
  max_wait_frames: 4
  max_message: 1024
  n_as: 2s
  n_bs: 2s
  n_cr: 2s
sources: {bench: a note}
assumptions: {guess: another note}
