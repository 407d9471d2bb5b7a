# Lies beneath every link profile. Repeat a key in your own file to change it.
stuffing: exact
share: 100% (idle)
background: []
frame_error_rate: 0 (assumption)
faults: {lost: 0, duplicated: 0, corrupted: 0}

chunk_size: 256 (paper)
p2: 50ms (uds)
p2_star: 5s (uds)
s3: 5s (uds)

waits:                              # an ideal tester and ECU, as in the paper
  tester_frame_gap: 0
  tester_flow_control: 0
  tester_pause: 0
  tester_per_block: 0
  tester_refusal: 50ms (uds)
  tester_st_min_after_flow_control: true
  ecu_flow_control: 0
  ecu_per_block: 0
  ecu_pending_per_block: false

stop_and_wait:
  ack_timeout: 250ms (assumption)
  retries: 3 (assumption)

isotp:
  fd: false
  extended_ids: false
  block_size: 0 (fast-receiver)
  st_min: 0 (fast-receiver)
  padding: 0xCC (uds)
  max_wait_frames: 16 (assumption)
  max_message: 4095 (assumption)
  n_as: 1s (uds)
  n_bs: 1s (uds)
  n_cr: 1s (uds)

sources:
  paper: Teraoka, Nakahara and Kurosawa, IPSJ SIG Technical Report 2016-CDS-16 no. 5
  uds: the defaults of github.com/mdabrowski1990/uds (client.py, time_parameters.rst, can.rst)

assumptions:
  idle: the update may use all of this bit rate
  fast-receiver: the ECU takes a whole chunk at the speed of the bus
