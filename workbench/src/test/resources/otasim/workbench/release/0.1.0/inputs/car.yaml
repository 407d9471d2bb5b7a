link: canfd-2m
method: block
ecus:
  - {id: body, old: v1.bin, new: v2.bin}
  - {id: door, old: v2.bin, new: v3.bin, after: body}
  - {id: seat, image_size: 1KiB, after: door}
