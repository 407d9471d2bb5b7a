#!/usr/bin/env python3
"""Flashes an otasim ECU with scapy, by the sequence that car makers' tools run (docs/reference/uds.md).

    flash.py slcan socket://127.0.0.1:29536 new.bin
    flash.py slcan /dev/pts/7 new.bin --address 0x08000000
    flash.py doip 127.0.0.1:13400 new.patch --patch
"""
import argparse
import struct
import sys
import time
import zlib

from scapy.config import conf

conf.verb = 0
conf.contribs["CANSocket"] = {"use-python-can": True}

from scapy.contrib.automotive.doip import DoIP, UDS_DoIPSocket
from scapy.contrib.automotive.uds import UDS
from scapy.contrib.cansocket_python_can import PythonCANSocket
from scapy.contrib.isotp import ISOTPSoftSocket
from scapy.layers.can import CAN

# scapy waits through response-pending within this one timeout, so an erase needs a long one.
TIMEOUT_SECONDS = 3
ROUTINE_TIMEOUT_SECONDS = 120
DRIVER_ADDRESS = 0xFEDE0000
DRIVER = bytes(range(200))  # Filler: the ECU only sums it.


def key_for(seed):
    """The demonstration algorithm: XOR with "OTAS", then rotate left by 7 bits."""
    mixed = int.from_bytes(seed, "big") ^ 0x4F544153
    return struct.pack(">I", (mixed << 7 | mixed >> 25) & 0xFFFFFFFF)


def ask(ecu, request, data=b"", timeout=TIMEOUT_SECONDS):
    """Returns the positive response. A request whose response was lost may be repeated."""
    for _ in range(3):
        response = ecu.sr1(UDS(bytes.fromhex(request) + data), timeout=timeout)
        if response is not None:
            if not isinstance(response, UDS) or response.service == 0x7F:
                sys.exit(f"{request} was refused: {bytes(response).hex(' ')}")
            return bytes(response)
    sys.exit(f"{request} was not answered")


def routine(ecu, identifier, options=b""):
    if ask(ecu, "31 01 " + identifier, options, ROUTINE_TIMEOUT_SECONDS)[4] != 0:
        sys.exit(f"routine {identifier} failed")


def download(ecu, data_format, address, content):
    granted = ask(ecu, "34 " + data_format, struct.pack(">BII", 0x44, address, len(content)))
    size = int.from_bytes(granted[2:], "big") - 2
    # A chunk of a patch can be much work. A plain one is not, and must be repeated before the session times out.
    timeout = TIMEOUT_SECONDS if data_format == "00" else ROUTINE_TIMEOUT_SECONDS
    for number, start in enumerate(range(0, len(content), size), 1):
        ask(ecu, f"36 {number % 256:02X}", content[start:start + size], timeout)
    ask(ecu, "37", timeout=ROUTINE_TIMEOUT_SECONDS)
    routine(ecu, "02 02", struct.pack(">I", zlib.crc32(content)))


def flash(ecu, send_to_all, content, address, is_patch):
    def tell_all(request):
        send_to_all(bytes.fromhex(request))
        time.sleep(0.2)  # No answer says that the ECUs are through with it.

    tell_all("10 83")
    print("Flashing", ask(ecu, "22 F1 91")[3:].decode())
    routine(ecu, "02 03")
    tell_all("85 82")
    tell_all("28 83 01")
    ask(ecu, "10 02")
    ask(ecu, "27 02", key_for(ask(ecu, "27 01")[2:]))
    ask(ecu, "2E F1 5A", bytes.fromhex(time.strftime("%y%m%d")) + b"scapy1")
    download(ecu, "00", DRIVER_ADDRESS, DRIVER)
    tell_all("3E 80")

    if not is_patch:
        routine(ecu, "FF 00", struct.pack(">BII", 0x44, address, len(content)))
    download(ecu, "10" if is_patch else "00", address, content)
    routine(ecu, "FF 01")
    ask(ecu, "11 01")
    time.sleep(1)
    ask(ecu, "14 FF FF FF")
    fingerprint, faults = ask(ecu, "22 F1 5A")[6:].decode(), len(ask(ecu, "19 02 FF")[3:]) // 4
    print(f"Sent {len(content)} bytes as {fingerprint}; {faults} faults are stored.")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("way", choices=["slcan", "doip"])
    parser.add_argument("where", help="a serial device or socket://HOST:PORT; for doip, HOST:PORT")
    parser.add_argument("file", type=argparse.FileType("rb"), help="a raw image, or a patch from otasim diff")
    parser.add_argument("--patch", action="store_true", help="the file is a patch")
    parser.add_argument("--address", type=lambda text: int(text, 0), default=0, help="the start of code flash")
    parser.add_argument("--target", type=lambda text: int(text, 0), default=0x1001, help="the ECU's DoIP address")
    options = parser.parse_args()
    job = (options.file.read(), options.address, options.patch)

    if options.way == "doip":
        host, port = options.where.rsplit(":", 1)
        with UDS_DoIPSocket(host, int(port), target_address=options.target) as ecu:
            to_all = DoIP(payload_type=0x8001, source_address=ecu.source_address, target_address=0xE400)
            flash(ecu, lambda request: ecu.send(to_all / UDS(request)), *job)
    else:
        with PythonCANSocket(bustype="slcan", channel=options.where, bitrate=500000, sleep_after_open=0) as bus:
            with ISOTPSoftSocket(bus, tx_id=0x7E0, rx_id=0x7E8, padding=True, basecls=UDS) as ecu:
                def send_to_all(request):
                    bus.send(CAN(identifier=0x7DF, data=(bytes([len(request)]) + request).ljust(8, b"\xCC")))

                flash(ecu, send_to_all, *job)


if __name__ == "__main__":
    main()
