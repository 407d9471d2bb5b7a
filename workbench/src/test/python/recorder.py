"""Flashes bootloader.py in virtual time, and logs the bus as candump would. It shares no code with otasim.

    recorder.py SEED FOLDER

The seed decides every delay. FOLDER gets small.log, and large.log and large.bin for an image six times as large.
Prints what was drawn, and then the seconds from the first to the last frame of large.log.
"""
import pathlib
import random
import sys
import zlib
from dataclasses import dataclass

from bootloader import FLASH_START, RAM_START, Bootloader, Delays, key_for

REQUEST_ID, RESPONSE_ID, FUNCTIONAL_ID = 0x730, 0x7B0, 0x7DF
BITS_AFTER_CRC = 13  # Its delimiter, the acknowledgement, the end of the frame and the intermission.
PENDING_EVERY_SECONDS = 2


def crc15_of_byte(byte):
    crc = byte << 7
    for _ in range(8):
        crc = (crc << 1 ^ (0x4599 if crc & 0x4000 else 0)) & 0x7FFF
    return crc


CRC15 = [crc15_of_byte(byte) for byte in range(256)]


def frame_bits(can_id, data):
    """Of a classic frame with an 11-bit id, with its stuff bits."""
    head = can_id << 7 | len(data)
    crc = 0
    for byte in head.to_bytes(3, "big") + data:
        crc = (crc << 8 & 0x7FFF) ^ CRC15[crc >> 7 ^ byte]
    bits = f"{head:019b}{int.from_bytes(data, 'big'):0{8 * len(data)}b}{crc:015b}"
    count, rest = len(bits) + BITS_AFTER_CRC, bits
    while starts := [at for at in (rest.find("00000"), rest.find("11111")) if at >= 0]:
        at = min(starts)
        count, rest = count + 1, ("1" if rest[at] == "0" else "0") + rest[at + 5:]
    return count


@dataclass
class Bench:
    """The bus, the tester, and what bootloader.py leaves to its ISO-TP. Times are in seconds."""

    bit_rate: int
    block_bytes: int
    block_size: int
    st_min_code: int
    ecu_flow_control: float
    pending_after: float
    frame_gap: float
    tester_flow_control: float
    pause: float
    per_block: float
    after_erase: float
    after_reset: float
    jitter: float
    driver_bytes: int
    image_bytes: int


def draw(dice):
    def maybe(most):
        return dice.choice((0, dice.uniform(0, most)))

    delays = Delays(
        answer=dice.uniform(1e-4, 5e-3),
        enter_bootloader=dice.uniform(0.02, 2),
        erase_sector=dice.uniform(0.002, 0.05),
        program_byte=dice.uniform(1e-6, 3e-5),
        check_byte=dice.uniform(5e-8, 3e-6))
    bench = Bench(
        bit_rate=dice.choice((250_000, 500_000, 500_000, 1_000_000)),
        block_bytes=dice.choice((128, 256, 512, 1024, 2048, 4093)),
        block_size=dice.choice((0, 0, 1, 4, 8, 32)),
        st_min_code=dice.choice((0, 0, 0, 0xF1, 0xF5, 1, 2)),
        ecu_flow_control=dice.uniform(2e-5, 1e-3),
        pending_after=dice.choice((0.0005, 0.04)),
        frame_gap=maybe(1.2e-3),
        tester_flow_control=dice.uniform(5e-5, 1e-3),
        pause=dice.uniform(1e-4, 0.01),
        per_block=maybe(0.01),
        after_erase=maybe(3),
        after_reset=dice.uniform(0.1, 3),
        jitter=maybe(0.3),
        driver_bytes=dice.choice((0, dice.randrange(500, 5_000))),
        image_bytes=dice.randrange(24_000, 40_000))
    return delays, bench


class Recorder:
    def __init__(self, delays, bench, dice):
        self.bench, self.dice = bench, dice
        self.started = None
        self.ecu = Bootloader(delays, bench.block_bytes, lambda flash: setattr(self, "started", flash))
        self.now = 1000.0
        self.frames = []

    def wait(self, seconds):
        self.now += seconds * (1 + self.bench.jitter * self.dice.uniform(-1, 1))

    def frame(self, can_id, data):
        padded = data.ljust(8, b"\xAA")
        self.now += frame_bits(can_id, padded) / self.bench.bit_rate
        self.frames.append((self.now, can_id, padded))

    def message(self, can_id, message):
        if len(message) < 8:
            self.frame(can_id, bytes([len(message)]) + message)
            return
        bench, is_request = self.bench, can_id == REQUEST_ID
        block_size, code = (bench.block_size, bench.st_min_code) if is_request else (0, 0)
        st_min = (code - 0xF0) / 10_000 if code > 0xF0 else code / 1_000
        self.frame(can_id, (0x1000 | len(message)).to_bytes(2, "big") + message[:6])
        for sent, start in enumerate(range(6, len(message), 7)):
            if sent == 0 or (block_size and sent % block_size == 0):
                self.wait(bench.ecu_flow_control if is_request else bench.tester_flow_control)
                self.frame(RESPONSE_ID if is_request else REQUEST_ID, bytes([0x30, block_size, code]))
                self.wait(bench.tester_flow_control if is_request else bench.ecu_flow_control)
            elif is_request:
                self.now += st_min
                self.wait(bench.frame_gap)
            self.frame(can_id, bytes([0x20 | (sent + 1) % 16]) + message[start:start + 7])

    def ask(self, digits, data=b"", can_id=REQUEST_ID):
        request = bytes.fromhex(digits) + data
        self.wait(self.bench.pause)
        self.message(can_id, request)
        seconds, response = self.ecu.serve(request)
        assert response[0] != 0x7F, f"{digits} was refused with {response.hex()}"
        done, due = self.now + seconds, self.now + self.bench.pending_after
        while due < done:
            self.now = due
            self.message(RESPONSE_ID, bytes([0x7F, request[0], 0x78]))
            due += PENDING_EVERY_SECONDS
        self.now = max(self.now, done)
        if can_id == REQUEST_ID or request[1] < 0x80:
            self.message(RESPONSE_ID, response)
        return response

    def download(self, address, data):
        self.ask(f"34 00 44 {address:08x} {len(data):08x}")
        for number, start in enumerate(range(0, len(data), self.bench.block_bytes), 1):
            self.wait(self.bench.per_block)
            self.ask(f"36 {number % 256:02x}", data[start:start + self.bench.block_bytes])
        self.ask("37")
        self.ask(f"31 01 0202 0004 {zlib.crc32(data):08x}")

    def flash(self, image):
        self.ask("10 03", can_id=FUNCTIONAL_ID)
        self.ask("22 F190")
        self.ask("31 01 0203")
        self.ask("85 82", can_id=FUNCTIONAL_ID)
        self.ask("28 83 01", can_id=FUNCTIONAL_ID)
        self.ask("10 02")
        self.ask("27 02", key_for(self.ask("27 01")[2:]))
        self.ask("2E F184", b"workshop1")
        if self.bench.driver_bytes:
            self.download(RAM_START, self.dice.randbytes(self.bench.driver_bytes))
        self.ask(f"31 01 FF00 44 {FLASH_START:08x} {len(image):08x}")
        self.now += self.bench.after_erase
        self.download(FLASH_START, image)
        self.ask("31 01 FF01")
        self.ask("11 01")
        self.now += self.bench.after_reset
        self.ask("14 FFFFFF")
        assert self.started == dict(enumerate(image, FLASH_START))

    def log(self):
        return "".join(f"({at:.6f}) can0 {can_id:03X}#{data.hex().upper()}\n" for at, can_id, data in self.frames)


def main():
    dice, folder = random.Random(int(sys.argv[1])), pathlib.Path(sys.argv[2])
    delays, bench = draw(dice)
    for name, factor in (("small", 1), ("large", 6)):
        image = dice.randbytes(factor * bench.image_bytes)
        recorder = Recorder(delays, bench, dice)
        recorder.flash(image)
        (folder / f"{name}.log").write_text(recorder.log())
    (folder / "large.bin").write_bytes(image)
    print(delays, bench)
    print(recorder.frames[-1][0] - recorder.frames[0][0])


if __name__ == "__main__":
    main()
