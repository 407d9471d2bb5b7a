package otasim.sim.chip;

import java.util.regex.Pattern;

/** What a flash is for. Neither format has a field for it, so the words in its name decide. */
enum Purpose {
    CODE,
    EXTERNAL,
    DATA,
    /** OTP, option bytes, fuses or the vendor's own code. */
    CONFIGURATION;

    private static final Pattern CONFIGURATION_WORDS =
            words("otp|opt|options?|e?fuses?|uicr|ccfg|conf|config|configrom|gpnvm|sflash"
                    + "|info|information|non.?main|factory|sys|system|usd|vnd|rom|romcp|bootrom|bootmem");
    private static final Pattern DATA_WORDS = words("data|dataflash|dflash|eeprom|flexnvm|wflash|workflash");
    private static final Pattern EXTERNAL_WORDS =
            words("ext|external|(?:[qox]|quad|octo|flex)?spi(?:m|fi|flash)?|xpi|smif|sip|nor|hyper"
                    + "|psram|disco|eval|(?:w|n|mx|mt|is|gd)(?:25|66)[a-z]+");

    static Purpose of(String name) {
        if (CONFIGURATION_WORDS.matcher(name).find()) {
            return CONFIGURATION;
        }
        if (EXTERNAL_WORDS.matcher(name).find()) {
            return EXTERNAL;
        }
        return DATA_WORDS.matcher(name).find() ? DATA : CODE;
    }

    /** Matches any of the words between characters that are not letters, so that IROM1 is not a ROM. */
    static Pattern words(String alternatives) {
        return Pattern.compile("(?<![a-z])(?:" + alternatives + ")(?![a-z])", Pattern.CASE_INSENSITIVE);
    }
}
