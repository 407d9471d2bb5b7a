package otasim.delta.image;

/** The kinds of image file, each with the size of the largest file that is read. */
public enum ImageFormat {
    RAW("raw binary", 64),
    INTEL_HEX("Intel HEX", 256),
    S_RECORD("S-record", 256),
    /** Debug information can make an ELF file many times larger than its image. */
    ELF("ELF", 1_024),
    WORD_INTEL_HEX("Intel HEX with 16-bit word addresses", 256),
    WORD_S_RECORD("S-record with 16-bit word addresses", 256),
    TI_TXT("TI-TXT", 256),
    VBF("VBF", 128),
    ODX_F("ODX-F", 64),
    PDX("PDX", 64),
    UF2("UF2", 256),
    DFUSE("DfuSe", 128),
    DFU("binary with a DFU suffix", 64);

    private final String label;
    private final int maxFileMebibytes;

    ImageFormat(String label, int maxFileMebibytes) {
        this.label = label;
        this.maxFileMebibytes = maxFileMebibytes;
    }

    public String label() {
        return label;
    }

    int maxFileBytes() {
        return maxFileMebibytes << 20;
    }
}
