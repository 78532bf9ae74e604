package org.shica.study.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Timeline;
import org.shica.formats.MapFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.internal.json.Json;
import org.shica.formats.npy.Npy;
import org.shica.study.report.StatisticsReport;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.StatisticsResult;
import org.shica.study.stats.TMaps;

/** What {@code shica stats} writes: stats.json, tidy tables, each subject's time courses, the t maps and stats.html. */
public final class StatisticsOutputs {
    private static final String SUMMARY = "stats.json";
    private static final String REPORT = "stats.html";
    private static final String REGRESSORS = "regressors.tsv";
    private static final String GROUPS = "groups.tsv";
    private static final String SUBJECTS = "subjects.tsv";
    private static final String PEAKS = "peaks.tsv";
    private static final String COURSES = "time-courses";
    private static final String MAPS = "t-maps";

    /** With more values, the time courses are written as arrays alone. */
    private static final long MAX_TABLE_VALUES = 5_000_000;

    private StatisticsOutputs() {}

    /** Makes sure, before the tests, that their results can be written to a folder. The caller commits and closes it. */
    public static OutputFolder prepare(Path folder, boolean overwrite) {
        return OutputFolder.prepare(
                folder,
                overwrite,
                SUMMARY,
                REPORT,
                REGRESSORS,
                GROUPS,
                SUBJECTS,
                PEAKS,
                COURSES + ".tsv",
                COURSES,
                MAPS);
    }

    /** Writes the files, but no table without rows. They appear when the caller commits the folder. */
    public static void write(StatisticsResult result, OutputFolder out) {
        List<Map<String, @Nullable Object>> regressors = result.regressors().stream()
                .map(one -> Json.object(
                        "name",
                        one.name(),
                        "component",
                        one.component(),
                        "r",
                        one.r(),
                        "lag",
                        one.lag(),
                        "p_value",
                        one.pValue()))
                .toList();
        List<Map<String, @Nullable Object>> groups = result.groups().stream()
                .map(one -> Json.object(
                        "column",
                        one.column(),
                        "component",
                        one.component(),
                        "effect",
                        one.effect(),
                        "measure",
                        one.measure(),
                        "subjects",
                        one.subjects(),
                        "p_value",
                        one.pValue()))
                .toList();
        List<Map<String, @Nullable Object>> subjects = subjects(result);
        List<Map<String, @Nullable Object>> peaks =
                result.maps().map(StatisticsOutputs::peaks).orElse(List.of());
        Json.write(
                out.file(SUMMARY),
                Json.object(
                        "regressors",
                        regressors,
                        "groups",
                        groups,
                        "subjects",
                        subjects,
                        "maps",
                        peaks,
                        "method",
                        result.method(),
                        "warnings",
                        result.warnings()));
        table(out, REGRESSORS, regressors.stream());
        table(out, GROUPS, groups.stream());
        table(out, SUBJECTS, subjects.stream());
        table(out, PEAKS, peaks.stream());
        writeTimeCourses(result, out);
        result.maps().ifPresent(maps -> {
            MapFile.write(out.file(MAPS + "/t"), maps.space(), maps.t());
            MapFile.write(out.file(MAPS + "/t-thresholded"), maps.space(), maps.thresholded());
        });
        out.write(REPORT, file -> StatisticsReport.write(result, file));
    }

    private static List<Map<String, @Nullable Object>> subjects(StatisticsResult result) {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (int i = 0; i < result.viewNames().size(); i++) {
            for (int a = 0; a < result.components(); a++) {
                Map<String, @Nullable Object> row = Json.object(
                        "subject", result.viewNames().get(i), "component", a, "r", result.agreement()[i][a]);
                for (Covariate covariate : result.covariates()) {
                    String value = covariate.values().get(i);
                    row.put(
                            covariate.name() + (row.containsKey(covariate.name()) ? "_value" : ""),
                            value.isEmpty() ? null : value);
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static List<Map<String, @Nullable Object>> peaks(TMaps maps) {
        return IntStream.range(0, maps.t()[0].length)
                .mapToObj(a -> Json.object(
                        "component",
                        a,
                        "threshold",
                        maps.threshold(),
                        "channels_passing",
                        maps.passing(a),
                        "peak",
                        SpatialMaps.placeOf(maps.space(), maps.peak(a)),
                        "peak_t",
                        maps.t()[maps.peak(a)][a]))
                .toList();
    }

    private static void writeTimeCourses(StatisticsResult result, OutputFolder out) {
        double[][][] courses = result.timeCourses();
        long values =
                (long) courses.length * result.components() * result.timeline().samples();
        out.requireSpace(Double.BYTES * values);
        List<String> names = Words.shortNames(result.viewNames());
        for (int i = 0; i < courses.length; i++) {
            Npy.write(out.file(COURSES + "/" + MapFiles.stemOf(i, names.get(i)) + ".npy"), courses[i]);
        }
        if (values <= MAX_TABLE_VALUES) {
            table(
                    out,
                    COURSES + ".tsv",
                    IntStream.range(0, courses.length).boxed().flatMap(i -> samplesOf(result, i).stream()));
        }
    }

    private static List<Map<String, @Nullable Object>> samplesOf(StatisticsResult result, int view) {
        Timeline timeline = result.timeline();
        List<String> columns = Words.indices(result.components()).stream()
                .map(index -> "component_" + index)
                .toList();
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (Timeline.Segment segment : timeline.segments()) {
            for (int k = 0; k < segment.samples(); k++) {
                Map<String, @Nullable Object> row = Json.object(
                        "subject",
                        result.viewNames().get(view),
                        "sample",
                        rows.size(),
                        "run",
                        segment.run() + 1,
                        "time",
                        timeline.time(segment, k),
                        "condition",
                        segment.condition().isEmpty() ? null : segment.condition());
                for (int a = 0; a < columns.size(); a++) {
                    row.put(columns.get(a), (float) result.timeCourses()[view][a][rows.size()]);
                }
                rows.add(row);
            }
        }
        return rows;
    }

    /** Heads the table with the first row's keys, and writes n/a for what is missing, as BIDS does. */
    private static void table(OutputFolder out, String name, Stream<Map<String, @Nullable Object>> rows) {
        Iterator<Map<String, @Nullable Object>> rest = rows.iterator();
        if (!rest.hasNext()) {
            return;
        }
        out.write(name, file -> {
            try (CsvWriter tsv = CsvWriter.builder()
                    .fieldSeparator('\t')
                    .lineDelimiter(LineDelimiter.LF)
                    .build(file)) {
                for (boolean first = true; rest.hasNext(); first = false) {
                    Map<String, @Nullable Object> row = rest.next();
                    if (first) {
                        tsv.writeRecord(row.keySet());
                    }
                    tsv.writeRecord(
                            row.values().stream().map(StatisticsOutputs::cell).toList());
                }
            }
        });
    }

    private static String cell(@Nullable Object value) {
        return value == null || (value instanceof Number number && !Double.isFinite(number.doubleValue()))
                ? "n/a"
                : value.toString();
    }
}
