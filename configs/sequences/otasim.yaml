# The shortest way into an otasim bootloader. It sends only patches, and so needs no erase.
full_image: patch
steps:
  - {name: extended session, send: 10 03, only_in_application: true}
  - {name: stop logging faults, send: 85 02, only_in_application: true}
  - {name: silence the ECU, send: 28 03 01, only_in_application: true}
  - {name: programming session, send: 10 02}
  - {name: unlock, unlock: 0x01}
  - {name: download, download: 34 00 44 <address> <size>}
  - {name: check, send: 31 01 02 02, expect: 71 01 02 02 00}
  - {name: reset, send: 11 01}
