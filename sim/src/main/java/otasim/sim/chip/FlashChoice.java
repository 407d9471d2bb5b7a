package otasim.sim.chip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.profile.EcuProfile;
import otasim.sim.text.Quoted;

/** Decides which of a chip's flashes hold the application and the journal, and why each of the others is left out. */
final class FlashChoice {
    private static final String CONFIGURATION = "configuration, OTP or boot ROM";
    /** Words for a second view of the same cells, such as TrustZone's or a cache's. */
    private static final Pattern VIEW_WORDS = Purpose.words("alias|s|n?secure|tcm|(?:un)?cached|legacy");

    private static final Pattern ALIAS_WORD = Purpose.words("alias");

    /** A view at {@code shift} from the flash's own addresses; {@code isDeclared} if more than a name says so. */
    record Alias(long shift, boolean isDeclared) {}

    private final Bank main;
    private final List<Bank> code = new ArrayList<>();
    private final List<Alias> aliases = new ArrayList<>();
    private final Optional<Bank> data;
    private final List<StartedProfile.LeftOut> leftOut = new ArrayList<>();

    /** Refuses a chip without flash for an application. */
    FlashChoice(Chip chip) {
        List<Bank> banks = Bank.allOf(chip);
        main = mainOf(banks);
        code.add(main);
        for (Bank bank : banks) {
            // Where the map does not mark even the main bank as flash, it may also have missed another.
            boolean isOnChip =
                    bank.region().isPresent() || (bank.algorithm().isDefault() && !main.is(Chip.Region::isFlash));
            if (isOnChip && !isTaken(bank.range()) && whyNotCode(bank).isEmpty()) {
                code.add(bank);
            }
        }
        code.sort(Comparator.comparingLong(bank -> bank.range().start()));
        chip.regions().stream()
                .filter(this::isViewOfMain)
                .forEach(
                        region -> addAlias(region.range().start() - main.range().start(), region.isAlias()));
        banks.stream()
                .filter(this::isViewOfMain)
                .forEach(bank -> addAlias(
                        bank.algorithm().range().start()
                                - main.algorithm().range().start(),
                        false));
        data = banks.stream()
                .filter(bank -> bank.purpose() == Purpose.DATA && holdsJournal(bank) && !isTaken(bank.range()))
                .findFirst();
        for (Bank bank : banks) {
            if (!isTaken(bank.range())
                    && data.filter(journal -> journal.overlaps(bank.range())).isEmpty()) {
                leaveOut(bank.name(), bank.range(), whyNotCode(bank).orElse("not in the chip's memory map"));
            }
        }
        chip.regions().stream()
                .filter(region -> region.isFlash() && !isAliased(region.range()))
                .forEach(region -> leaveOutUnwritten(region, banks));
    }

    /** In address order. */
    List<Bank> code() {
        return code;
    }

    List<Alias> aliases() {
        return aliases;
    }

    Optional<Bank> data() {
        return data;
    }

    List<StartedProfile.LeftOut> leftOut() {
        return leftOut;
    }

    /** Where the application starts: in external flash only if the chip has none of its own. */
    private static Bank mainOf(List<Bank> banks) {
        if (banks.isEmpty()) {
            throw new InvalidInputException(
                    "it has no flash algorithm, so its sectors are unknown. " + ProfileText.BY_HAND);
        }
        Bank best = Collections.min(
                banks,
                Comparator.comparing((Bank bank) -> !holdsCode(bank))
                        .thenComparing(bank -> bank.region().isEmpty())
                        .thenComparing(bank -> bank.is(Chip.Region::isAlias))
                        .thenComparing(Bank::purpose)
                        .thenComparing(bank -> !bank.is(Chip.Region::isBoot)));
        if (!holdsCode(best)) {
            throw new InvalidInputException(Quoted.of(best.name()) + " is "
                    + (best.purpose() == Purpose.DATA ? "a data flash" : "configuration or OTP memory")
                    + " by its name, and the file has no other. Name a file that describes the code flash");
        }
        if (!hasUsualErasedValue(best)) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "its flash erases to 0x%02X, and only 0x00 and 0xFF can be simulated. %s",
                    best.algorithm().erasedValue(),
                    ProfileText.BY_HAND));
        }
        return best;
    }

    private static boolean holdsCode(Bank bank) {
        return bank.purpose() == Purpose.CODE || bank.purpose() == Purpose.EXTERNAL;
    }

    private static boolean holdsJournal(Bank bank) {
        return bank.sectors() >= EcuProfile.MIN_JOURNAL_BLOCKS
                && bank.sectors() <= BlockLayout.MAX_BLOCKS
                && bank.range().bytes() <= BlockLayout.MAX_BYTES
                && hasUsualErasedValue(bank)
                && bank.runs().stream().allMatch(run -> run.sectorBytes() >= EcuProfile.MIN_JOURNAL_BLOCK_BYTES);
    }

    private static boolean hasUsualErasedValue(Bank bank) {
        return bank.algorithm().erasedValue() == 0 || bank.algorithm().erasedValue() == 0xFF;
    }

    private Optional<String> whyNotCode(Bank bank) {
        if (bank.purpose() == Purpose.CONFIGURATION) {
            return Optional.of(CONFIGURATION);
        }
        if (bank.purpose() == Purpose.DATA) {
            return Optional.of(holdsJournal(bank) ? "a further data flash" : "data flash that cannot hold the journal");
        }
        if (bank.purpose() == Purpose.EXTERNAL || main.purpose() == Purpose.EXTERNAL) {
            return Optional.of(
                    bank.purpose() == Purpose.EXTERNAL ? "external" : "not the flash that the chip starts from");
        }
        if (bank.is(Chip.Region::isAlias) || isViewOfMain(bank)) {
            return Optional.of("another view of a flash");
        }
        if (bank.is(region ->
                main.is(first -> !first.cores().isEmpty() && Collections.disjoint(first.cores(), region.cores())))) {
            return Optional.of("another core's");
        }
        if (bank.algorithm().erasedValue() != main.algorithm().erasedValue()) {
            return Optional.of("erases to another value");
        }
        boolean adjoins = code.stream()
                .anyMatch(other -> other.range().end() == bank.range().start());
        return bank.sectors() > (adjoins ? 0 : 1)
                ? Optional.empty()
                : Optional.of("a lone sector, so probably configuration");
    }

    private boolean isViewOfMain(Chip.Region region) {
        return (region.isAlias()
                        || (region.isFlash()
                                && ALIAS_WORD.matcher(region.name()).find()))
                && Purpose.of(region.name()).compareTo(main.purpose()) <= 0
                && (region.range().bytes() == main.range().bytes()
                        || region.range().bytes()
                                == code.stream()
                                        .mapToLong(bank -> bank.range().bytes())
                                        .sum());
    }

    /** A second algorithm for the same sectors, where the name of either speaks of a view. */
    private boolean isViewOfMain(Bank bank) {
        FlashAlgorithm first = main.algorithm();
        FlashAlgorithm second = bank.algorithm();
        return bank.purpose() == main.purpose()
                && first.range().intersect(second.range()).isEmpty()
                && first.sectors().equals(second.sectors())
                && VIEW_WORDS
                        .matcher(first.description() + " " + second.description())
                        .find();
    }

    /** Drops a view by which the flash would appear twice at one address. */
    private void addAlias(long shift, boolean isDeclared) {
        if (code.get(0).range().start() + shift >= 0 && code.stream().noneMatch(bank -> isTaken(moved(bank, shift)))) {
            aliases.add(new Alias(shift, isDeclared));
        }
    }

    private boolean isTaken(AddressRange range) {
        return code.stream().anyMatch(bank -> bank.overlaps(range)) || isAliased(range);
    }

    private boolean isAliased(AddressRange range) {
        return aliases.stream()
                .flatMap(alias -> code.stream().map(bank -> moved(bank, alias.shift())))
                .anyMatch(view -> view.intersect(range).isPresent());
    }

    private static AddressRange moved(Bank bank, long shift) {
        return new AddressRange(bank.range().start() + shift, bank.range().end() + shift);
    }

    /** The parts of a region that lie in no bank, or in no whole sector of the code flash. */
    private void leaveOutUnwritten(Chip.Region region, List<Bank> banks) {
        String reason =
                Purpose.of(region.name()) == Purpose.CONFIGURATION ? CONFIGURATION : "no algorithm gives its sectors";
        List<AddressRange> written = banks.stream()
                .flatMap(bank -> code.contains(bank)
                        ? bank.runs().stream().map(FlashAlgorithm.Run::range)
                        : Stream.of(bank.range()))
                .flatMap(range -> range.intersect(region.range()).stream())
                .sorted(Comparator.comparingLong(AddressRange::start))
                .toList();
        long next = region.range().start();
        for (AddressRange range : written) {
            if (next < range.start()) {
                leaveOut(region.name(), new AddressRange(next, range.start()), reason);
            }
            next = Math.max(next, range.end());
        }
        if (next < region.range().end()) {
            leaveOut(region.name(), new AddressRange(next, region.range().end()), reason);
        }
    }

    private void leaveOut(String name, AddressRange range, String reason) {
        leftOut.add(new StartedProfile.LeftOut(name, range.toString(), reason));
    }
}
