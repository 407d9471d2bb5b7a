package otasim.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.method.Method;
import otasim.report.document.Document;
import otasim.report.export.Csv;
import otasim.report.export.JUnitReport;
import otasim.report.html.HtmlLayout;
import otasim.report.html.ReportPage;
import otasim.report.markup.Html;
import otasim.report.text.TextLayout;
import otasim.sim.estimate.Estimator;
import otasim.sim.estimate.WhatIf;
import otasim.sim.fault.FaultPlan;
import otasim.sim.parallel.Progress;
import otasim.sim.result.BudgetResult;
import otasim.sim.result.Estimate;
import otasim.sim.result.Json;
import otasim.sim.result.MethodsResult;
import otasim.sim.result.Result;
import otasim.sim.result.Shard;
import otasim.sim.result.SweepResult;
import otasim.sim.rig.Cars;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.Scenarios;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Formula;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.sweep.Sweep;
import otasim.sim.sweep.SweepListener;
import otasim.sim.sweep.SweepPlan;
import otasim.sim.text.Figures;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.ImageSource;
import otasim.sim.vehicle.Sizes;
import otasim.sim.vehicle.Vehicle;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Text, page, JSON and CSV are laid out from one result, so they cannot disagree. */
class ReportsTest {
    private static final Pattern SECONDS = Pattern.compile("[\\d,]+\\.\\d\\d s");

    @TempDir
    Path folder;

    private static String text(Result result) {
        return String.join("\n", TextLayout.lines(Reports.of(result)));
    }

    private static String page(Result result) {
        return new String(ReportPage.of(Reports.of(result)), StandardCharsets.UTF_8);
    }

    private static Estimate estimate(Vehicle vehicle) {
        return Estimator.of(vehicle, (doing, done, total) -> {}).result();
    }

    private static SweepResult sweep(VehicleScenario scenario, Shard shard) {
        return Sweep.run(
                scenario,
                new SweepPlan(1, 0, shard, 2, true, false),
                List.of("otasim", "simulate"),
                SweepListener.NONE);
    }

    private MethodsResult methodsWithGaps() {
        Path link = Cars.write(folder, "slow.yaml", "extends: isotp-500k\nisotp: {st_min: 2ms}");
        Firmware firmware = Firmware.of(new ImageSource.Sample(2, 4_000, 1), new ImageSource.Sample(3, 4_000, 1));
        return (MethodsResult)
                estimate(Vehicle.ofOne(Setup.DEFAULT.withText(Settings.LINK, link.toString()), firmware));
    }

    private List<Result> resultOfEachKind() {
        Scenario scenario = Scenarios.of(Method.WIDE_BLOCK, 2_000);
        Vehicle car = Cars.vehicle(folder, "ecus:\n" + Cars.ecu("a", 2, "") + "  - {id: b, image_size: 2KiB}");
        WhatIf question = WhatIf.parse("bit-rate=50k,125k");
        Sizes sizes = new Sizes(9_000, OptionalLong.of(500), OptionalLong.empty(), 0);
        return List.of(
                methodsWithGaps(),
                Simulation.explain(
                        scenario, FaultPlan.ofCuts(List.of(Scenarios.cutInRewrite(scenario, 0))), RigListener.NONE),
                BudgetResult.of(estimate(car), 1_000_000),
                question.run(question.variantsOf(car), Progress.NONE).result(),
                Formula.estimate(Setup.DEFAULT, sizes),
                sweep(VehicleScenario.ofOne(scenario), Shard.WHOLE));
    }

    @Test
    void everyTimeInTheTextOfEveryResultIsOnItsPage() {
        for (Result result : resultOfEachKind()) {
            List<String> times = SECONDS.matcher(text(result))
                    .results()
                    .map(MatchResult::group)
                    .toList();

            assertThat(times).hasSizeGreaterThan(3);
            assertThat(page(result)).contains(times);
        }
    }

    @Test
    void busTimeCountsTheGapsInEveryForm() throws IOException {
        MethodsResult result = methodsWithGaps();
        JsonNode time = JsonMapper.shared().readTree(Json.of(result)).at("/methods/0/time_s");
        double gap = time.get("gap").asDouble();
        double bus = time.get("request").asDouble()
                + time.get("response").asDouble()
                + gap
                + time.get("waits").asDouble();
        String figure = String.format(Locale.ROOT, "%.2f s", bus);
        CSVRecord csv = CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(new String(Csv.of(result), StandardCharsets.UTF_8)))
                .getRecords()
                .get(0);

        assertThat(gap).isGreaterThan(bus / 2);
        assertThat(text(result)).containsPattern("full +none +\\S+ +1 +" + figure);
        assertThat(page(result)).contains(">1</td><td class=\"figure\">" + figure);
        assertThat(Double.parseDouble(csv.get("bus_s"))).isCloseTo(bus, within(1e-6));
    }

    @Test
    void everyResultOpensWithItsAnswerAndGivesItsAdviceBeforeAnyEvidence() {
        List<String> openings = List.of(
                "Fastest with flash staging: .*What would help most",
                "Updated in .*What would help:.*The bottleneck is",
                "\\S+ s EXCEEDS the budget.*The car is out of service.*What would help:.*The bottleneck is the bus",
                "Fastest with bit-rate=125k: \\S+ s, against \\S+ s with 50k",
                "By the published formula.*What would help:",
                "All \\S+ runs ended with.*says nothing of these cases.*via-ram.*Coverage:");
        List<Result> results = resultOfEachKind();

        for (int i = 0; i < results.size(); i++) {
            String text = text(results.get(i));
            String beforeTables = text.split("(?m)^  \\S.*  ", 2)[0];
            assertThat(beforeTables).containsPattern("(?s)\\A" + openings.get(i));
            assertThat(page(results.get(i)))
                    .contains("<div class=\"findings\"><p class=\"headline\">"
                            + text.lines().findFirst().orElseThrow());
        }
    }

    @Test
    void supportingMatterFoldsAwayButAWarningNeverDoes() {
        Document document = new Document("")
                .foldedSection("Quiet", "")
                .say("detail")
                .foldedSection("Doubtful", "")
                .warn("beware");

        assertThat(Html.of(HtmlLayout.of(document)).replaceAll("<details>.*?</details>", ""))
                .contains("beware")
                .doesNotContain("detail");
        assertThat(TextLayout.lines(document)).contains("detail", "beware");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            link: can-50k    | ''         | The bottleneck is the bus main.*b takes the most
            link: isotp-500k | ''         | The ECU b ends last. Its bottleneck is the flash
            link: isotp-500k | , after: a | The order sets the time: a, b must.*The slowest of them is b
            sequential: true | ''         | Without --sequential
            """)
    void aCarsAdviceNamesWhatSetsItsTime(String setting, String order, String advice) {
        String ecus =
                "ecus:\n  - {id: a, image_size: 8KiB, patch_size: 2KiB}\n  - {id: b, image_size: 64KiB, patch_size: 3KiB"
                        + order + "}";

        assertThat(text(Simulation.run(Cars.scenario(folder, setting + "\n" + ecus))))
                .containsPattern("(?s)What would help:.*" + advice);
    }

    @Test
    void aCarsBoundsStandBesideTheTimeThatTheyBound() {
        Estimate car = estimate(Cars.vehicle(folder, "ecus:\n" + Cars.ecu("a", 2, ", install: background")));

        assertThat(Reports.of(car).tiles().subList(1, 3))
                .extracting(tile -> tile.name() + " " + tile.figure())
                .containsExactly(
                        "Whole update " + Figures.seconds(car.totalNanos()),
                        "Worst case " + Figures.seconds(car.worstCaseNanos()));
    }

    @Test
    void aCarThatFailsHasNoBoundsAndMeetsNoBudget() {
        Estimate car =
                estimate(Cars.vehicle(folder, "ecus:\n" + Cars.ecu("a", 2, ", rollback: true, self_test: fail")));
        BudgetResult budget = BudgetResult.of(car, 2 * car.worstCaseNanos());

        assertThat(budget.withinBudget()).isFalse();
        assertThat(text(budget))
                .startsWith("ROLLED BACK for 1 of 1 ECU")
                .doesNotContain("budget", "at its slowest", "No schedule can beat");
    }

    @Test
    void anEcuThatWasLeftAloneIsShownWithNoWork() {
        Estimate car = estimate(Cars.vehicle(
                folder,
                "ecus:\n" + Cars.ecu("a", 2, ", rollback: true, self_test: fail")
                        + "  - {id: b, image_size: 64KiB, after: a}"));

        assertThat(text(car))
                .containsPattern("b +failed +\\(sizes only\\)")
                .containsPattern("formula .* 0.00 s +0.00 s +0.00 s *\n")
                .contains("These times assume that every self-test passes.");
    }

    @Test
    void aSweepThatExpectsTheOldImageCallsNoRunUpdated() {
        Setup setup = Setup.DEFAULT.withText(Settings.ROLLBACK, "true").withText(Settings.SELF_TEST, "fail");
        SweepResult result =
                sweep(VehicleScenario.ofOne(Scenarios.of(setup, Method.WIDE_BLOCK, 2_000)), new Shard(1, 20));

        assertThat(List.of(text(result), new String(JUnitReport.of(result), StandardCharsets.UTF_8)))
                .allSatisfy(form -> assertThat(form).contains("passed").doesNotContain("updated"));
    }

    @Test
    void theAnswerNamesTheMethodThatWasAskedForBesideTheFastest() {
        Firmware firmware = Firmware.of(new ImageSource.Sample(2, 4_000, 1), new ImageSource.Sample(3, 4_000, 1));
        MethodsResult result =
                (MethodsResult) estimate(Vehicle.ofOne(Setup.DEFAULT.withText(Settings.METHOD, "full"), firmware));

        assertThat(text(result))
                .contains(
                        "With full, which was asked for, the update takes " + Figures.duration(result.totalNanos()),
                        "With " + result.fastest() + ": Expect");
    }

    @Test
    void aShardSaysInEveryFormThatItIsOnePart() {
        SweepResult part = sweep(VehicleScenario.ofOne(Scenarios.of(Method.WIDE_BLOCK, 2_000)), new Shard(1, 4));

        assertThat(List.of(text(part), page(part), new String(JUnitReport.of(part), StandardCharsets.UTF_8)))
                .allSatisfy(form -> assertThat(form).contains("part 1 of 4").doesNotContain("All "));
        assertThat(JsonMapper.shared()
                        .readTree(Json.of(part))
                        .at("/shard/count")
                        .asInt())
                .isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"FFFF", "FFFE", "D800"})
    void junitXmlIsWellFormedWhateverAnEcuIsCalled(String codePoint) throws Exception {
        String entry = Cars.ecu("ID", 2, ", ecu: rh850-f1l-no-journal")
                .replace("'ID'", "\"<a&\\u" + codePoint + "\\U0001F697\"");
        byte[] xml = JUnitReport.of(sweep(Cars.scenario(folder, "ecus:\n" + entry), Shard.WHOLE));

        String message = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(xml))
                .getElementsByTagName("failure")
                .item(0)
                .getAttributes()
                .getNamedItem("message")
                .getNodeValue();

        assertThat(message).startsWith("<a&<U+" + codePoint + ">" + Character.toString(0x1F697));
    }
}
