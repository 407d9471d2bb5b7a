"""The UDS side of a made-up maker's bootloader. It shares no code and no identifier of its own with otasim."""
import hashlib
import zlib
from dataclasses import dataclass

FLASH_START = 0x08004000
FLASH_BYTES = 0x100000
SECTOR_BYTES = 2048
RAM_START = 0x20001000
SEED = bytes.fromhex("1122334455667788")


def key_for(seed):
    return hashlib.sha256(b"test ECU" + seed).digest()[:6]


@dataclass
class Delays:
    """How long its work takes, in seconds."""

    answer: float = 0.0
    enter_bootloader: float = 0.06
    erase_sector: float = 0.02
    program_byte: float = 1e-6
    check_byte: float = 1e-7


class Refusal(Exception):
    """Carries a negative response code."""


def require(condition, code):
    if not condition:
        raise Refusal(code)


class Bootloader:
    """Insists on the usual order of steps, and refuses everything else."""

    def __init__(self, delays, block_bytes, on_start):
        self.delays = delays
        self.block_bytes = block_bytes
        self.on_start = on_start
        self.flash = {}
        self.valid = False
        self.reset()

    def reset(self):
        self.session = 1
        self.done = set()
        self.erased = set()
        self.download = None
        self.unchecked = b""

    def serve(self, request):
        """Returns how long the request takes, and its response."""
        self.work = self.delays.answer
        handler = getattr(self, f"service_{request[0]:02x}", None)
        try:
            require(handler, 0x11)
            response = bytes([request[0] + 0x40]) + handler(request[1:])
        except Refusal as refusal:
            response = bytes([0x7F, request[0], refusal.args[0]])
        return self.work, response

    def service_10(self, options):
        session = options[0] & 0x7F
        if session == 2:
            require(self.session == 2 or {"preconditions", 0x85, 0x28} <= self.done, 0x22)
            self.work += self.delays.enter_bootloader
        self.reset()
        self.session = session
        return bytes([session]) + bytes.fromhex("01F4 01F4")

    def service_11(self, options):
        if self.valid:
            self.on_start(self.flash)
        self.reset()
        return options

    def service_14(self, options):
        return b""

    def service_22(self, options):
        require(options == b"\xF1\x90", 0x31)
        return options + b"TESTVIN0000000000"

    def service_27(self, options):
        require(self.session == 2, 0x7F)
        if options == b"\x01":
            return options + SEED
        require(options == b"\x02" + key_for(SEED), 0x35)
        self.done.add("unlock")
        return b"\x02"

    def service_28(self, options, service=0x28):
        require(self.session == 3, 0x7F)
        self.done.add(service)
        return bytes([options[0] & 0x7F])

    def service_85(self, options):
        return self.service_28(options, 0x85)

    def service_2e(self, options):
        require(options[:2] == b"\xF1\x84", 0x31)
        require("unlock" in self.done, 0x33)
        self.done.add("fingerprint")
        return options[:2]

    def service_31(self, options):
        routine, arguments, failed = options[1:3].hex(), options[3:], False
        require(routine in ("0203", "ff00", "0202", "ff01"), 0x31)
        require(self.session == (3 if routine == "0203" else 2), 0x7F)
        if routine == "0203":
            self.done.add("preconditions")
            return options[:3]
        if routine == "ff00":
            self.erase(arguments)
        elif routine == "0202":
            require(len(arguments) == 6, 0x13)
            self.work += len(self.unchecked) * self.delays.check_byte
            failed = zlib.crc32(self.unchecked) != int.from_bytes(arguments[2:], "big")
            self.unchecked = b""
            self.done.add("wrong" if failed else "checked")
        else:
            self.valid = bool(self.erased) and "checked" in self.done and "wrong" not in self.done
            failed = not self.valid
        return options[:3] + bytes([failed])

    def erase(self, arguments):
        require("fingerprint" in self.done, 0x22)
        address, size = self.range_in(arguments)
        require(FLASH_START <= address and address + size <= FLASH_START + FLASH_BYTES, 0x31)
        sectors = set(range(address // SECTOR_BYTES, (address + size - 1) // SECTOR_BYTES + 1))
        self.flash = {at: value for at, value in self.flash.items() if at // SECTOR_BYTES not in sectors}
        self.erased |= sectors
        self.valid = False
        self.work += len(sectors) * self.delays.erase_sector

    @staticmethod
    def range_in(arguments):
        require(len(arguments) == 9 and arguments[0] == 0x44, 0x13)
        return int.from_bytes(arguments[1:5], "big"), int.from_bytes(arguments[5:], "big")

    def service_34(self, options):
        require("unlock" in self.done, 0x33)
        require(options[0] == 0, 0x31)
        address, size = self.range_in(options[1:])
        sectors = {at // SECTOR_BYTES for at in range(address, address + size)}
        require(address == RAM_START or sectors <= self.erased, 0x70)
        self.download = {"next": address, "end": address + size, "counter": 1}
        self.done.discard("checked")
        return b"\x40" + (self.block_bytes + 2).to_bytes(4, "big")

    def service_36(self, options):
        require(self.download, 0x24)
        require(options[0] == self.download["counter"] % 256, 0x73)
        data, address = options[1:], self.download["next"]
        require(len(data) == min(self.block_bytes, self.download["end"] - address), 0x13)
        if address < RAM_START:
            self.flash.update(enumerate(data, address))
            self.work += len(data) * self.delays.program_byte
        self.unchecked += data
        self.download["next"] += len(data)
        self.download["counter"] += 1
        return options[:1]

    def service_37(self, options):
        require(self.download and self.download["next"] == self.download["end"], 0x24)
        self.download = None
        return b""

    def service_3e(self, options):
        return b"\x00"
