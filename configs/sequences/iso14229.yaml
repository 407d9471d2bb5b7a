# The sequence that most car makers' flash tools run, with their own changes. Copy it to make yours.
# Where a step lists several requests, the next is tried if the ECU does not know one.
tester_present: 2s (uds)
driver:
  size: 4912 (recording-e)          # filler, for simulations only; a live bus gets a driver only from a file

steps:
  - {name: extended session, send: 10 83, functional: true}
  - {name: identification, send: 22 F1 90, optional: true}
  - {name: identification, send: 22 F1 91, optional: true}
  - {name: identification, send: 22 F1 89, optional: true}
  - {name: preconditions, send: 31 01 02 03, expect: 71 01 02 03 00, optional: true}
  - {name: stop logging faults, send: 85 82, functional: true, optional: true}
  - {name: silence the bus, send: 28 83 01, functional: true, optional: true}
  - name: programming session
    send: 10 02
    ecu_time: 0.79s (recording-f)
  - {name: unlock, unlock: 0x01}
  - name: fingerprint               # the date, and six bytes that name the tester
    send:
      - 2E F1 5A <date> 6F 74 61 73 69 6D
      - 2E F1 84 <date> 6F 74 61 73 69 6D
    optional: true

  - for_driver:
      - {name: flash driver, download: 34 00 44 <address> <size>}
      - name: check flash driver
        send: &check
          - 31 01 02 02 <crc32>
          - 31 01 02 02 00 04 <crc32>
          - 31 01 02 02 44 <address> <size> <crc32>
          - 31 01 02 02
        expect: 71 01 02 02 00

  - for_each_block:
      - name: erase
        erase:
          - 31 01 FF 00 44 <address> <size>
          - 31 01 FF 00 <address> <size>
        expect: 71 01 FF 00 00
      - {name: download, download: 34 00 44 <address> <size>}
      - name: check
        send: *check
        expect: 71 01 02 02 00
        ecu_time: 0.34s (recording-b)   # the signature

  - {name: check dependencies, send: 31 01 FF 01, expect: 71 01 FF 01 00, optional: true}
  - name: reset
    send: 11 01
    wait: 1s (recording-a)
  - {name: clear faults, send: 14 FF FF FF, optional: true}

sources:
  uds: the default of github.com/mdabrowski1990/uds (client.py)

assumptions:                        # typical: seen on other ECUs than yours
  recording-a: as in a flash tool's log, github.com/phuctm012/ECU-Flashing-Tool (docs/20260816_102921_Report_Trace.csv)
  recording-b: as in a flash tool's log, github.com/woshidafuyin/UDS_TOOLS (validation/2026-08-24_chuneng_arc331_left_rear_app_pass)
  recording-e: as in a candump of a Ford camera being flashed, github.com/iglooom/IPMA_Firmware_Mod (candump-stock-flash.log)
  recording-f: as in a capture among the tests of github.com/secdev/scapy (test/pcaps/ecu_trace.pcap.gz)
