"""Runs bootloader.py behind an SLCAN adapter on loopback, with an ISO-TP of its own.

    foreign_ecu.py FOLDER      serves; each time that it starts an image, it writes FOLDER/image.txt
    foreign_ecu.py key SEED    prints the key
"""
import pathlib
import socket
import sys
import time

from bootloader import Bootloader, Delays, key_for

REQUEST_ID, RESPONSE_ID, FUNCTIONAL_ID = 0x730, 0x7B0, 0x7DF
BLOCK_SIZE = 8
ST_MIN_CODE = 0xF5
PENDING_AFTER_SECONDS = 0.0005
UNSPOKEN_CODES = (0x11, 0x12, 0x31, 0x7E, 0x7F)


class Connection:
    def __init__(self, client, bootloader):
        self.client = client
        self.bootloader = bootloader
        self.frames = self.read_frames()

    def read_frames(self):
        for line in self.client.makefile("r", newline="\r"):
            self.client.sendall(b"z\r" if line.startswith("t") else b"\r")
            if line.startswith("t") and int(line[1:4], 16) in (REQUEST_ID, FUNCTIONAL_ID):
                yield int(line[1:4], 16), bytes.fromhex(line[5:])

    def next_physical(self):
        return next(data for can_id, data in self.frames if can_id == REQUEST_ID)

    def send_frame(self, data):
        padded = data.ljust(8, b"\xAA")
        self.client.sendall(f"t{RESPONSE_ID:03X}8{padded.hex()}\r".encode())

    def send(self, message):
        if len(message) < 8:
            self.send_frame(bytes([len(message)]) + message)
            return
        self.send_frame((0x1000 | len(message)).to_bytes(2, "big") + message[:6])
        assert self.next_physical()[0] == 0x30
        for number, start in enumerate(range(6, len(message), 7), 1):
            self.send_frame(bytes([0x20 | number % 16]) + message[start:start + 7])

    def receive_rest(self, first):
        length, message, number = int.from_bytes(first[:2], "big") & 0xFFF, first[2:], 0
        while len(message) < length:
            if number % BLOCK_SIZE == 0:
                self.send_frame(bytes([0x30, BLOCK_SIZE, ST_MIN_CODE]))
            number += 1
            frame = self.next_physical()
            assert frame[0] == 0x20 | number % 16
            message += frame[1:]
        return message[:length]

    def serve(self):
        for can_id, data in self.frames:
            request = self.receive_rest(data) if data[0] >> 4 == 1 else data[1:1 + data[0]]
            seconds, response = self.bootloader.serve(request)
            print("functional" if can_id == FUNCTIONAL_ID else "physical", request[:4].hex(), file=sys.stderr)
            if seconds > PENDING_AFTER_SECONDS:
                self.send(bytes([0x7F, request[0], 0x78]))
                time.sleep(seconds)
            if response[0] == 0x7F:
                is_wanted = can_id == REQUEST_ID or response[2] not in UNSPOKEN_CODES
            else:
                is_wanted = request[0] not in (0x10, 0x28, 0x3E, 0x85) or request[1] < 0x80
            if is_wanted:
                self.send(response)


def main():
    if sys.argv[1] == "key":
        print(key_for(bytes.fromhex(sys.argv[2])).hex())
        return

    def start(flash):
        image = bytes(flash.get(at, 0xFF) for at in range(min(flash), max(flash) + 1))
        pathlib.Path(sys.argv[1], "image.txt").write_text(f"{min(flash):08x} {image.hex()}")

    bootloader = Bootloader(Delays(), 1024, start)
    with socket.create_server(("127.0.0.1", 0)) as server:
        print(f"Listening on tcp://127.0.0.1:{server.getsockname()[1]}", file=sys.stderr)
        while True:
            client, _ = server.accept()
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with client:
                try:
                    Connection(client, bootloader).serve()
                except (ConnectionError, StopIteration):
                    pass


if __name__ == "__main__":
    main()
