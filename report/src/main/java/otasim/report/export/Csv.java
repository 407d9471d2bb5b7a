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

    private record Row(Map<Column, Object> cells) {
        Row put(Column column, Object cell) {
            cells.put(column, cell);
            return this;
        }

        Row time(Column column, long nanos) {
            return put(column, BigDecimal.valueOf(nanos, 9).setScale(MICROSECOND_DIGITS, RoundingMode.HALF_UP));
        }
    }

    private final List<Row> rows = new ArrayList<>();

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
                    .forEach(refusal -> csv.newRow("refused", refusal.reason())
                            .put(Column.SETTING, whatIf.setting())
                            .put(Column.VALUE, refusal.value())
                            .put(Column.ROW, "car"));
            return csv.toBytes(OF_VARIANTS);
        }
        if (estimate instanceof MethodsResult methods) {
            for (MethodsResult.Row row : methods.methods()) {
                EcuResult update = row.update();
                csv.addMethod(update.method(), "updated", update.patchBytes(), update.time(), row.worstCaseNanos())
                        .put(Column.STAGING, update.staging().label());
            }
            methods.refused()
                    .forEach(refusal -> csv.newRow("refused", refusal.reason())
                            .put(Column.METHOD, refusal.method())
                            .put(Column.STAGING, refusal.staging().label()));
        } else {
            ((FormulaResult) estimate)
                    .rows()
                    .forEach(row ->
                            csv.addMethod(row.label(), "estimated", row.sentBytes(), row.time(), row.worstCaseNanos()));
        }
        return csv.toBytes(OF_METHODS);
    }

    private Row addMethod(String method, String outcome, long patchBytes, TimeSpent time, long worstCaseNanos) {
        return newRow(outcome, "")
                .put(Column.METHOD, method)
                .put(Column.PATCH_BYTES, patchBytes)
                .time(Column.BUS_S, time.transfer())
                .time(Column.FLASH_S, time.flash())
                .time(Column.DECODE_S, time.decode())
                .time(Column.TOTAL_S, time.total())
                .time(Column.WORST_CASE_S, worstCaseNanos);
    }

    private void addVehicle(VehicleResult run, Map<Column, Object> variant) {
        for (VehicleEcuResult ecu : run.ecus()) {
            newRow(ecu.outcome(), ecu.verdict().reason())
                    .put(Column.ROW, "ecu")
                    .put(Column.ID, ecu.id())
                    .put(Column.BUS, ecu.bus())
                    .put(Column.METHOD, ecu.method())
                    .put(Column.PATCH_BYTES, ecu.patchBytes())
                    .time(Column.START_S, ecu.startNanos())
                    .time(Column.END_S, ecu.endNanos())
                    .time(Column.BUS_S, ecu.busNanos())
                    .time(Column.FLASH_S, ecu.time().flash())
                    .time(Column.DECODE_S, ecu.time().decode())
                    .time(Column.ALONE_S, ecu.aloneNanos().orElseThrow())
                    .put(Column.CRITICAL, run.criticalPath().contains(ecu.id()) ? 1 : 0)
                    .cells()
                    .putAll(variant);
        }
        newRow(run.verdict().outcome().label(), run.verdict().reason())
                .put(Column.ROW, "car")
                .put(Column.ID, run.vehicle())
                .put(Column.PATCH_BYTES, run.patchBytes())
                .time(Column.START_S, 0)
                .time(Column.END_S, run.totalNanos())
                .time(Column.WORST_CASE_S, run.worstCaseNanos())
                .time(Column.FLOOR_S, run.time().floor().orElseThrow())
                .cells()
                .putAll(variant);
    }

    private Row newRow(String outcome, String reason) {
        Row row = new Row(new EnumMap<>(Map.of(Column.OUTCOME, outcome, Column.REASON, reason)));
        rows.add(row);
        return row;
    }

    private byte[] toBytes(Set<Column> columns) {
        StringBuilder text = new StringBuilder();
        try {
            FORMAT.printRecord(
                    text,
                    columns.stream()
                            .map(column -> column.name().toLowerCase(Locale.ROOT))
                            .toArray());
            for (Row row : rows) {
                FORMAT.printRecord(
                        text,
                        columns.stream()
                                .map(column -> harmless(row.cells().getOrDefault(column, "")))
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
