package otasim.sim.units;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;
import otasim.sim.text.Quoted;

/** A written number and what follows it, before the unit has a meaning. The unit is in lower case, without spaces. */
record Quantity(String text, BigDecimal number, String unit) {
    private static final int MAX_CHARACTERS = 64;
    private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");
    private static final Pattern HEX = Pattern.compile("\\+?0x([0-9a-f]+(?:_[0-9a-f]+)*)");

    /** An exponent needs its sign: the CAN id 7E0, written without 0x, must not pass for 7. */
    private static final Pattern DECIMAL =
            Pattern.compile("\\+?((?:\\d+(?:_\\d+)*(?:\\.\\d*)?|\\.\\d+)(?:e[-+]\\d{1,2})?) ?([\\p{L}%][\\p{L}/ ]*)?");

    /**
     * Splits the text, or says what is wrong with it.
     *
     * @param kind what was expected, such as "a size"
     * @param examples right ways to write one
     */
    static Quantity parse(String text, String kind, String examples) {
        String plain = SPACES.matcher(text).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
        if (plain.length() <= MAX_CHARACTERS) {
            Matcher hex = HEX.matcher(plain);
            if (hex.matches()) {
                return new Quantity(
                        text, new BigDecimal(new BigInteger(hex.group(1).replace("_", ""), 16)), "");
            }
            Matcher decimal = DECIMAL.matcher(plain);
            if (decimal.matches()) {
                String unit = Objects.requireNonNullElse(decimal.group(2), "").replace(" ", "");
                return new Quantity(text, new BigDecimal(decimal.group(1).replace("_", "")), unit);
            }
        }
        String fault;
        if (plain.matches("[-\u2212] ?[\\d.].*")) {
            fault = "is negative. Write " + kind + " of 0 or more, such as ";
        } else if (plain.matches("\\d*,\\d.*")) {
            fault = "has a comma. Write decimals with a point and thousands without a separator, such as ";
        } else {
            fault = "is not " + kind + ". Write one such as ";
        }
        throw new InvalidInputException(Quoted.of(text) + " " + fault + examples);
    }

    /** The exact number of base units, when one written unit holds {@code scale} of them. */
    long times(long scale, String baseUnit) {
        BigDecimal value = number.multiply(BigDecimal.valueOf(scale));
        if (value.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw refusal("is too large. Check its digits and its unit");
        }
        if (value.stripTrailingZeros().scale() > 0) {
            throw refusal("is not a whole number" + (baseUnit.isEmpty() ? "" : " of " + baseUnit) + ". Round it");
        }
        return value.longValueExact();
    }

    InvalidInputException refusal(String causeAndFix) {
        return new InvalidInputException(Quoted.of(text) + " " + causeAndFix);
    }
}
