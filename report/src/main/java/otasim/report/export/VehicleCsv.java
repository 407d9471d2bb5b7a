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
import otasim.sim.estimate.VehicleEstimate;
import otasim.sim.estimate.WhatIf;
import otasim.sim.rig.EcuRun;
import otasim.sim.rig.VehicleRun;
import otasim.sim.text.Quoted;

/** Estimates as one table: a row for each ECU, then one for the car. No text in it can become a spreadsheet's formula. */
public final class VehicleCsv {
    private enum Column {
        SETTING,
        VALUE,
        ROW,
        ID,
        BUS,
        METHOD,
        OUTCOME,
        PATCH_BYTES,
        START_S,
        END_S,
        BUS_S,
        FLASH_S,
        DECODE_S,
        ALONE_S,
        WORST_CASE_S,
        FLOOR_S,
        CRITICAL,
        REASON
    }

    /** Where a cell would begin with a formula, also for a spreadsheet that splits lines at semicolons. */
    private static final Pattern FORMULA_START =
            Pattern.compile("(^|;)(?=[\\h\\v\"]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20])");

    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();
    private static final int MICROSECOND_DIGITS = 6;

    private final List<Map<Column, Object>> rows = new ArrayList<>();

    private VehicleCsv() {}

    public static byte[] of(VehicleEstimate estimate) {
        VehicleCsv csv = new VehicleCsv();
        csv.add(estimate, Map.of());
        return csv.toBytes(EnumSet.range(Column.ROW, Column.REASON));
    }

    public static byte[] of(WhatIf whatIf, List<WhatIf.Row> rows) {
        VehicleCsv csv = new VehicleCsv();
        for (WhatIf.Row row : rows) {
            Map<Column, Object> variant = Map.of(Column.SETTING, whatIf.label(), Column.VALUE, row.value());
            if (row instanceof WhatIf.Row.Estimated estimated) {
                csv.add(estimated.estimate(), variant);
            } else if (row instanceof WhatIf.Row.Refused refused) {
                csv.newRow(variant, "car", "refused", refused.reason());
            }
        }
        return csv.toBytes(EnumSet.allOf(Column.class));
    }

    private void add(VehicleEstimate estimate, Map<Column, Object> variant) {
        VehicleRun run = estimate.run();
        List<String> critical = run.criticalPath().stream().map(EcuRun::id).toList();
        for (EcuRun ecu : run.ecus()) {
            Map<Column, Object> row =
                    newRow(variant, "ecu", ecu.outcomeLabel(), ecu.verdict().detail());
            row.put(Column.ID, ecu.id());
            row.put(Column.BUS, ecu.scenario().ecu().bus());
            row.put(Column.METHOD, ecu.methodLabel());
            row.put(Column.PATCH_BYTES, ecu.scenario().patchBytes());
            row.put(Column.START_S, seconds(ecu.startNanos()));
            row.put(Column.END_S, seconds(ecu.endNanos()));
            row.put(Column.BUS_S, seconds(ecu.busNanos()));
            row.put(Column.FLASH_S, seconds(ecu.flashNanos()));
            row.put(Column.DECODE_S, seconds(ecu.decodeNanos()));
            row.put(Column.ALONE_S, seconds(estimate.aloneNanos(ecu)));
            row.put(Column.CRITICAL, critical.contains(ecu.id()) ? 1 : 0);
        }
        Map<Column, Object> car = newRow(
                variant, "car", run.verdict().outcome().label(), run.verdict().detail());
        car.put(Column.ID, run.vehicle().name());
        car.put(Column.PATCH_BYTES, run.patchBytes());
        car.put(Column.START_S, seconds(0));
        car.put(Column.END_S, seconds(run.totalNanos()));
        car.put(Column.WORST_CASE_S, seconds(estimate.worstCaseNanos()));
        car.put(Column.FLOOR_S, seconds(estimate.floor().nanos()));
    }

    private Map<Column, Object> newRow(Map<Column, Object> variant, String kind, String outcome, String reason) {
        Map<Column, Object> row = new EnumMap<>(Column.class);
        row.putAll(variant);
        row.put(Column.ROW, kind);
        row.put(Column.OUTCOME, outcome);
        row.put(Column.REASON, reason);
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
