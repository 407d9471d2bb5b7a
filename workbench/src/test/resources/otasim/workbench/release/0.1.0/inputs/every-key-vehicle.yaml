# Sets every key of a vehicle file but link, which excludes buses and is in car.yaml. The firmware is synthetic.
name: every key
buses: {front: canfd-2m, rear: isotp-500k}
ecu: s32k144
method: block
staging: flash
overlap: true
rebase: false
keep: 0x0:0x10000
link_address: 0x0
isa: v850
record_length: 16
ecus:
  - id: body
    bus: front
    old: old.hex
    new: new.hex
    request_id: 0x700
    response_id: 0x708
    ecu: rh850-f1l
    method: wide-block
    staging: ram
    overlap: false
    rebase: true
    keep: 0x0:0x1000
    link_address: 0x0
    isa: thumb
    record_length: 8
  - id: door
    bus: rear
    after: body
    old: {sample: v1, size: 1KiB, seed: 2}
    new: {sample: v2, size: 1KiB, seed: 2}
  - {id: seat, bus: rear, after: [body, door], image_size: 8KiB, patch_size: 512, changed_size: 4KiB, decode_time: 10ms}
