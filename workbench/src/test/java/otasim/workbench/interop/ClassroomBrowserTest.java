package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Point;
import otasim.console.ConsoleServer;
import otasim.gateway.http.HttpSettings;
import otasim.link.wire.WireAddress;

/** The lessons, given in a browser as a trainer would give them. */
@Tag("long")
class ClassroomBrowserTest {
    private static final String FITS_ACROSS = "document.documentElement.scrollWidth <= innerWidth";
    private static final String FITS_A_PROJECTOR = FITS_ACROSS
            + " && document.documentElement.scrollHeight <= innerHeight"
            + " && [...document.querySelectorAll('.caption-words, .figures, .car-buses')].every(box => box.scrollHeight <= box.clientHeight + 2)";

    /** From any speed to the highest. */
    private static final String FASTEST = "+++++++++";

    private static Browser browser;
    private static ConsoleServer server;

    @BeforeAll
    static void start() {
        browser = new Browser();
        server = new ConsoleServer(HttpSettings.of(WireAddress.Tcp.parse("127.0.0.1:0"), Optional.empty()), 40_000);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
            server.close();
        }
    }

    @AfterEach
    void thePageWasQuietAndLocal() {
        assertThat(browser.complaints()).isEmpty();
        assertThat(browser.requests()).isNotEmpty().allMatch(address -> address.startsWith(server.uri() + "/"));
    }

    private static void open(String show) {
        browser.open(server.uri() + "/#scene?show=" + show);
        browser.find(".caption");
    }

    @Test
    void theFirstLessonPlaysTheWholeWayAndWaitsForTheDriver() {
        browser.open(server.uri());
        browser.read(".what", "How does new software get into a car?");
        browser.watch(".what");

        browser.press(FASTEST + " ");
        browser.find(".agree");
        browser.read(".play", "Play");
        assertThat(browser.find(".clock b").getText()).isEqualTo("0:00.000");
        browser.click(".agree");
        browser.read(".what", "reports back");

        assertThat(browser.seen())
                .containsSubsequence(
                        "builds a new release",
                        "difference",
                        "signed",
                        "server",
                        "downloads",
                        "Check 1",
                        "Check 2",
                        "Check 3",
                        "Check 4",
                        "parked",
                        "driver is asked",
                        "CAN bus",
                        "rewrites its flash",
                        "tests itself");
    }

    @Test
    void eachStepOfTheFirstLessonFitsAProjectorAndAPresentersRemoteLeadsOnToTheNextLesson() {
        open("flow");

        for (int step = 1; step <= 16; step++) {
            browser.read(".step-count", "Step " + step + " of 16");
            assertThat(browser.holds(FITS_A_PROJECTOR)).as("step %d", step).isTrue();
            browser.press(Keys.PAGE_DOWN);
        }

        browser.read(".parts [aria-current]", "Staging in flash");
    }

    @Test
    void theSceneIsAZoomIntoTheWholeWayAtTheSameInstant() {
        open("flow");
        browser.click("[data-phase=ecu] button");
        browser.read(".what", "rewrites its flash");
        String shown = browser.find(".clock b").getText();

        browser.click(".zoom-in");
        browser.find(".stage .journal");
        assertThat(browser.find(".clock b").getText()).isEqualTo(shown).isNotEqualTo("0:00.000");
        browser.press("z");
        browser.find("[data-phase=ecu] [aria-current]");
        browser.watch(".what");
        browser.press("x" + FASTEST);
        browser.find(".cut-mark");
        browser.read(".what", "Power cut");
    }

    @Test
    void neitherACloserLookNorUndoingCutsSkipsTheStepsBeforeTheBus() {
        open("flow");
        browser.press(" ");
        browser.read(".play", "Pause");
        browser.press("z");
        browser.find(".stage");
        browser.read(".play", "Play");
        assertThat(browser.find(".clock b").getText()).isEqualTo("0:00.000");

        browser.press("z");
        browser.click("[data-phase=ecu] button");
        browser.read(".what", "rewrites its flash");
        browser.press("x");
        browser.find(".cut-mark");
        browser.press(Keys.HOME);
        browser.read(".step-count", "Step 1 of");
        browser.press("u");
        browser.find(".undo[aria-disabled=true]");
        assertThat(browser.find(".step-count").getText()).startsWith("Step 1 of");
    }

    @Test
    void aTermExplainsItselfWhenTapped() {
        open("flow");

        browser.click(".why [data-term=ECU]");

        assertThat(browser.find("[role=tooltip]").getText()).contains("Electronic control unit");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        update         | Updated in
        update-ram     | Updated in
        race           | Full image
        full           | Updated in
        delta          | Updated in
        full-2mb       | Updated in
        order-none     | Updated in
        order-chosen   | Updated in
        order-reversed | came out wrong
        journal        | Updated in
        no-journal     | Bricked
        journal-ram    | Updated in
        banks          | Two banks
        dual-bank      | Updated in
        background     | Updated in
        rollback-swap  | Rolled back
        rollback-patch | Rolled back
        no-way-back    | cannot finish
        rollback-group | Rolled back
        interleaved    | The whole car is updated
        sequential     | The whole car is updated
        genuine        | reports back
        tampered       | the attack has failed
        forged         | the attack has failed
        stranger       | the attack has failed
        rolled-back    | the attack has failed
        expired        | the attack has failed
        trusting-ecu   | The attack has worked
        checking-ecu   | The attack has failed
        """)
    void everyPartEndsAsItShouldAndFitsAProjectorAndAPhone(String show, String lastWords) {
        open(show);
        assertThat(browser.holds(FITS_A_PROJECTOR)).isTrue();

        browser.press(Keys.END);
        browser.read(".what", lastWords);

        for (int[] size : new int[][] {{1280, 720}, {1920, 1080}, {1024, 768}}) {
            browser.resize(size[0], size[1]);
            assertThat(browser.holds(FITS_A_PROJECTOR))
                    .as(Arrays.toString(size))
                    .isTrue();
        }
        browser.resize(360, 740);
        assertThat(browser.holds(FITS_ACROSS)).isTrue();
    }

    @Test
    void anAttackPlaysByItselfUpToTheCheckThatStopsIt() {
        open("tampered");
        browser.watch(".what");

        browser.press(FASTEST + " ");
        browser.read(".what", "the attack has failed");

        assertThat(browser.seen())
                .containsSubsequence("An attacker changes", "Check 1", "Check 2", "Check 3", "No")
                .doesNotContain("Check 4");
    }

    @Test
    void aCarShowsItsBusesAndDependenciesAndAnyEcuOpens() {
        open("interleaved");
        browser.read("[data-id=gearbox]", "Waits for engine");
        browser.find(".dependencies path");
        assertThat(browser.count(".car-bus")).isEqualTo(2);

        browser.click("[data-id=door]");
        browser.read(".stage .ecu", "s32k144");
        browser.click(".zoom button");
        browser.click("[data-id=charger]");

        assertThat(browser.read(".stage .ecus", "charger")).contains("Only the sizes");
    }

    @Test
    void onAPhoneTheSceneKeepsTheOrderOfTheFlow() {
        open("update");

        browser.resize(360, 740);

        assertThat(Stream.of(".package", ".gateway", ".bus", ".ecus")
                        .map(panel -> browser.find(panel).getLocation())
                        .toList())
                .isSortedAccordingTo(Comparator.comparingInt(Point::getY).thenComparingInt(Point::getX));
    }

    @Test
    void onAPhoneManyBlocksDoNotSpillOverTheWholeWay() {
        open("rollback-patch");
        browser.press("z");
        browser.click("[data-phase=ecu] button");
        browser.find(".exhibit .flash");
        browser.resize(360, 740);

        assertThat(browser.holds("document.querySelector('.flash > :last-child').getBoundingClientRect().bottom"
                        + " <= document.querySelector('.flash-legend').getBoundingClientRect().top"))
                .isTrue();
    }

    @Test
    void aTrainerCutsThePowerAtTheInstantShownAndSeesTheRecovery() {
        open("update");
        browser.read(".what", "asks the ECU where it stands");
        assertThat(browser.count(".flash .block")).isEqualTo(70);

        browser.click("select[name=stride] option[value=block]");
        browser.click("[aria-label='Step forward']");
        browser.read(".journal", "1 of");
        String shown = browser.find(".clock b").getText();
        browser.click("select[name=speed] option[value='0.003']");
        browser.watch(".caption");
        browser.click(".cut-power");

        browser.read(".play", "Pause");
        browser.press(" ");
        browser.read(".play", "Play");
        browser.press("+++++++ ");
        browser.read(".what", "Updated in");
        assertThat(browser.seen())
                .containsPattern("Power cut .*" + shown)
                .containsSubsequence("Power cut", "Boot decision: wait for the gateway", "The gateway resumes");
        assertThat(browser.count(".cut-mark")).isOne();
        assertThat(browser.find(".why").getText()).contains("Losing power cost");
        assertThat(browser.find(".ecu .badge").getText()).isEqualTo("Running the new image");
    }

    @Test
    void aLessonRunsFromTheKeyboardAloneAndTheBusShowsFramesOnDemand() {
        open("flow");

        browser.press("5");
        browser.read(".parts [aria-current]", "With");
        browser.read(".play", "Play");
        browser.watch(".what");
        browser.press("k");
        browser.find(".decision");
        assertThat(browser.seen()).containsSubsequence("Power cut while erasing", "Boot decision: finish block");
        browser.press(Keys.PAGE_DOWN);
        browser.read(".parts [aria-current]", "Without");
        browser.find(".stage");
        browser.press(Keys.HOME);
        browser.read(".clock", "0:00.000");
        browser.press("f" + Keys.ARROW_RIGHT);
        browser.read(".traffic", "ReadDataByIdentifier status");
        browser.click(".frame-count");
        browser.read(".traffic", "Where do you stand?");
        browser.press("?");
        browser.read("dialog", "Cut the power");
    }
}
