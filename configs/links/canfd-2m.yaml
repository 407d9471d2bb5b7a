# ISO-TP in 64-byte CAN FD frames, which arbitrate at 500 kbit/s and carry their data at 2 Mbit/s.
extends: isotp-500k
data_bit_rate: 2M (j2284)
isotp:
  fd: true

sources:
  j2284: the rates of SAE J2284-4, for CAN FD in cars
