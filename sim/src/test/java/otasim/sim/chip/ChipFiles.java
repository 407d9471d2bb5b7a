package otasim.sim.chip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Synthetic target files and flash algorithms. No chip in them exists. */
public final class ChipFiles {
    /** A family as probe-rs writes it, with tags and with a value longer than any in a profile. */
    public static final String FAMILY = family(
            chip(
                            "DEMO32A512",
                            List.of(
                                    nvm("BANK_1", 0x0800_0000, 0x4_0000),
                                    nvm("BANK_2", 0x0804_0000, 0x4_0000),
                                    nvm("OTP", 0x1FFF_7000, 0x400)),
                            "main",
                            "secure",
                            "eeprom",
                            "opt",
                            "qspi")
                    + chip("DEMO32B64", List.of(nvm("IROM1", 0x0800_0000, 0x1_0000)), "main"),
            algorithm("main", "DEMO32 1MB Flash", 0x0800_0000, 0x10_0000, 0x800, 0),
            algorithm("secure", "DEMO32 1MB Secure Flash", 0x0C00_0000, 0x10_0000, 0x800, 0),
            algorithm("eeprom", "DEMO32 Data EEPROM", 0x0900_0000, 0x1000, 0x100, 0)
                    .replace("value: 0xff", "value: 0x0"),
            algorithm("opt", "DEMO32 Flash Options", 0x1FFF_7800, 0x10, 0x10, 0),
            algorithm("qspi", "MX25L51245G_DEMO32-BOARD", 0x9000_0000L, 0x40_0000, 0x1000, 0));

    private ChipFiles() {}

    static String family(String chips, String... algorithms) {
        return "name: Demo\nvariants:\n" + chips + "flash_algorithms:\n" + String.join("", algorithms);
    }

    static String chip(String name, List<String> regions, String... algorithms) {
        return """
    - name: %s
      package_variants:
      - %sTx
      cores:
      - name: main
        core_access_options: !Arm
          ap: !v1 0
      memory_map:
      - !Ram
        range: {start: 0x20000000, end: 0x20010000}
    %s  flash_algorithms: [%s]
    """.formatted(name, name, String.join("", regions), String.join(", ", algorithms));
    }

    static String nvm(String name, long start, long bytes, String... moreKeys) {
        return "  - !Nvm\n    name: %s\n    range:\n      start: 0x%x\n      end: 0x%x\n    cores: [main]\n"
                        .formatted(name, start, start + bytes)
                + Stream.of(moreKeys).map(key -> "    " + key + "\n").collect(Collectors.joining());
    }

    /** {@code sectors} are pairs of size and offset. */
    static String algorithm(String name, String description, long start, long bytes, long... sectors) {
        return """
    - name: %s
      description: %s
      default: true
      instructions: %s
      flash_properties:
        address_range: {start: 0x%x, end: 0x%x}
        page_size: 0x400
        erased_byte_value: 0xff
        program_page_timeout: 128
        erase_sector_timeout: 3000
        sectors:
    """.formatted(name, description, "QUJD".repeat(1100), start, start + bytes)
                + IntStream.range(0, sectors.length / 2)
                        .mapToObj(i ->
                                "    - {size: 0x%x, address: 0x%x}\n".formatted(sectors[2 * i], sectors[2 * i + 1]))
                        .collect(Collectors.joining());
    }

    /** An on-chip flash of 4 x 16 KiB, 64 KiB and 7 x 128 KiB. */
    public static byte[] flm() {
        return flm(
                ByteOrder.LITTLE_ENDIAN,
                "DEMO32 1MB Flash",
                1,
                0x0800_0000,
                0x10_0000,
                0x4000,
                0,
                0x1_0000,
                0x1_0000,
                0x2_0000,
                0x2_0000);
    }

    /** An ELF file with a symbol table, its names, and a section in which FlashDevice comes second. */
    static byte[] flm(ByteOrder order, String name, int deviceType, int start, int bytes, int... sectors) {
        byte[] names = "\0FlashDeviceX\0FlashDevice\0".getBytes(StandardCharsets.US_ASCII);
        int symbols = 52 + 4 * 40;
        int strings = symbols + 3 * 16;
        int data = strings + names.length;
        int device = data + 8;
        ByteBuffer out =
                ByteBuffer.allocate(device + 160 + 4 * sectors.length + 8).order(order);
        out.put(new byte[] {0x7F, 'E', 'L', 'F', 1, (byte) (order == ByteOrder.BIG_ENDIAN ? 2 : 1), 1});
        out.putInt(32, 52).putShort(46, (short) 40).putShort(48, (short) 4).position(52 + 40);
        IntStream.of(0, 1, 2, 0x160, data, out.capacity() - data, 0, 0, 0, 0).forEach(out::putInt);
        IntStream.of(0, 2, 0, 0, symbols, 3 * 16, 3, 0, 0, 16).forEach(out::putInt);
        IntStream.of(0, 3, 0, 0, strings, names.length, 0, 0, 0, 0).forEach(out::putInt);
        out.position(symbols + 16);
        out.putInt(1).putInt(0x160).putInt(8).putShort((short) 0).putShort((short) 1);
        out.putInt(14).putInt(0x168).putInt(0).putShort((short) 0).putShort((short) 1);
        out.put(names).position(device).putShort((short) 0x101).put(name.getBytes(StandardCharsets.ISO_8859_1));
        out.position(device + 130)
                .putShort((short) deviceType)
                .putInt(start)
                .putInt(bytes)
                .putInt(0x400)
                .putInt(0);
        out.put((byte) 0xFF).position(device + 152).putInt(128).putInt(6000);
        IntStream.of(sectors).forEach(out::putInt);
        return out.putLong(-1).array();
    }
}
