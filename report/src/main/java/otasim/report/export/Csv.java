package otasim.report.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import otasim.sim.result.EcuResult;
import otasim.sim.result.Estimate;
import otasim.sim.result.FormulaResult;
import otasim.sim.result.MethodsResult;
import otasim.sim.result.TimeSpent;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.WhatIfResult;
import otasim.sim.text.Quoted;

/** An estimate as one table for a spreadsheet. No text in it can become a formula. */
public final class Csv {
    private enum Column {
        SETTING,
        VALUE,
        ROW,
        ID,
        BUS,
        METHOD,
        STAGING,
        OUTCOME,
        PATCH_BYTES,
        START_S,
        END_S,
        BUS_S,
        FLASH_S,
        DECODE_S,
        ALONE_S,
        TOTAL_S,
        WORST_CASE_S,
        FLOOR_S,
        CRITICAL,
        REASON
    }

    private static final Set<Column> OF_METHODS = EnumSet.of(
            Column.METHOD,
            Column.STAGING,
            Column.OUTCOME,
            Column.PATCH_BYTES,
            Column.BUS_S,
            Column.FLASH_S,
            Column.DECODE_S,
            Column.TOTAL_S,
            Column.WORST_CASE_S,
            Column.REASON);
    private static final Set<Column> OF_VARIANTS = EnumSet.complementOf(EnumSet.of(Column.STAGING, Column.TOTAL_S));
    private static final Set<Column> OF_VEHICLE =
            EnumSet.complementOf(EnumSet.of(Column.SETTING, Column.VALUE, Column.STAGING, Column.TOTAL_S));

    /** Where a cell would begin with a formula, also for a spreadsheet that splits lines at semicolons. */
    private static final Pattern FORMULA_START =
            Pattern.compile("(^|;)(?=[\\h\\v\"]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20])");

    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();
    private static final int MICROSECOND_DIGITS = 6;

    private final List<Map<Column, Object>> rows = new ArrayList<>();

    private Csv() {}

    /** A vehicle has a row for each ECU, then one for the car. A single ECU has one for each way to update it. */
    public static byte[] of(Estimate estimate) {
        Csv csv = new Csv();
        if (estimate instanceof VehicleResult vehicle) {
            csv.addVehicle(vehicle, Map.of());
            return csv.toBytes(OF_VEHICLE);
        }
        if (estimate instanceof WhatIfResult whatIf) {
            whatIf.runs()
                    .forEach(run -> csv.addVehicle(
                            run.estimate(), Map.of(Column.SETTING, whatIf.setting(), Column.VALUE, run.value())));
            whatIf.refused()
                    .forEach(refusal -> csv.newRow(
                            Map.of(Column.SETTING, whatIf.setting(), Column.VALUE, refusal.value(), Column.ROW, "car"),
                            "refused",
                            refusal.reason()));
            return csv.toBytes(OF_VARIANTS);
        }
        if (estimate instanceof MethodsResult methods) {
            for (MethodsResult.Row row : methods.methods()) {
                EcuResult update = row.update();
                csv.addMethod(update.method(), "updated", update.patchBytes(), update.time(), row.worstCaseNanos())
                        .put(Column.STAGING, update.staging().label());
            }
            methods.refused()
                    .forEach(refusal -> csv.newRow(
                            Map.of(
                                    Column.METHOD,
                                    refusal.method(),
                                    Column.STAGING,
                                    refusal.staging().label()),
                            "refused",
                            refusal.reason()));
        } else {
            ((FormulaResult) estimate)
                    .rows()
                    .forEach(row ->
                            csv.addMethod(row.label(), "estimated", row.sentBytes(), row.time(), row.worstCaseNanos()));
        }
        return csv.toBytes(OF_METHODS);
    }

    private Map<Column, Object> addMethod(
            String method, String outcome, long patchBytes, TimeSpent time, long worstCaseNanos) {
        return newRow(
                Map.of(
                        Column.METHOD,
                        method,
                        Column.PATCH_BYTES,
                        patchBytes,
                        Column.BUS_S,
                        seconds(time.transfer()),
                        Column.FLASH_S,
                        seconds(time.flash()),
                        Column.DECODE_S,
                        seconds(time.decode()),
                        Column.TOTAL_S,
                        seconds(time.total()),
                        Column.WORST_CASE_S,
                        seconds(worstCaseNanos)),
                outcome,
                "");
    }

    private void addVehicle(VehicleResult run, Map<Column, Object> variant) {
        for (VehicleEcuResult ecu : run.ecus()) {
            Map<Column, Object> row =
                    newRow(variant, ecu.outcome(), ecu.verdict().reason());
            row.putAll(Map.of(
                    Column.ROW,
                    "ecu",
                    Column.ID,
                    ecu.id(),
                    Column.BUS,
                    ecu.bus(),
                    Column.METHOD,
                    ecu.method(),
                    Column.PATCH_BYTES,
                    ecu.patchBytes()));
            row.putAll(Map.of(
                    Column.START_S,
                    seconds(ecu.startNanos()),
                    Column.END_S,
                    seconds(ecu.endNanos()),
                    Column.BUS_S,
                    seconds(ecu.busNanos()),
                    Column.FLASH_S,
                    seconds(ecu.time().flash()),
                    Column.DECODE_S,
                    seconds(ecu.time().decode()),
                    Column.ALONE_S,
                    seconds(ecu.aloneNanos().orElseThrow()),
                    Column.CRITICAL,
                    run.criticalPath().contains(ecu.id()) ? 1 : 0));
        }
        newRow(variant, run.verdict().outcome().label(), run.verdict().reason())
                .putAll(Map.of(
                        Column.ROW,
                        "car",
                        Column.ID,
                        run.vehicle(),
                        Column.PATCH_BYTES,
                        run.patchBytes(),
                        Column.START_S,
                        seconds(0),
                        Column.END_S,
                        seconds(run.totalNanos()),
                        Column.WORST_CASE_S,
                        seconds(run.worstCaseNanos()),
                        Column.FLOOR_S,
                        seconds(run.time().floor().orElseThrow())));
    }

    private Map<Column, Object> newRow(Map<Column, Object> cells, String outcome, String reason) {
        Map<Column, Object> row = new EnumMap<>(Map.of(Column.OUTCOME, outcome, Column.REASON, reason));
        row.putAll(cells);
        rows.add(row);
        return row;
    }

    private static BigDecimal seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).setScale(MICROSECOND_DIGITS, RoundingMode.HALF_UP);
    }

    private byte[] toBytes(Set<Column> columns) {
        StringBuilder text = new StringBuilder();
        try {
            FORMAT.printRecord(
                    text,
                    columns.stream()
                            .map(column -> column.name().toLowerCase(Locale.ROOT))
                            .toArray());
            for (Map<Column, Object> row : rows) {
                FORMAT.printRecord(
                        text,
                        columns.stream()
                                .map(column -> harmless(row.getOrDefault(column, "")))
                                .toArray());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    private static Object harmless(Object cell) {
        return cell instanceof String text
                ? FORMULA_START.matcher(Quoted.visible(text)).replaceAll("$1'")
                : cell;
    }
}
