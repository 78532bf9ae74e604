package org.shica.study.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.formats.MapFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.text.TableWriter;
import org.shica.study.report.StatisticsReport;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;
import org.shica.study.stats.TMaps;

/** What {@code shica stats} writes: stats.json, tidy tables, each subject's time courses, the t maps and stats.html. */
public final class StatisticsOutputs {
    private static final String SUMMARY = "stats.json";
    private static final String REPORT = "stats.html";
    private static final String REGRESSORS = "regressors.tsv";
    private static final String GROUPS = "groups.tsv";
    private static final String DELAYS = "delays.tsv";
    private static final String SUBJECTS = "subjects.tsv";
    private static final String PEAKS = "peaks.tsv";
    private static final String COURSES = TimeCourseFiles.FOLDER;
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
                DELAYS,
                SUBJECTS,
                PEAKS,
                COURSES + ".tsv",
                COURSES,
                MAPS);
    }

    /** Runs the tests and writes the files, but no table without rows. They appear when the caller commits the folder. */
    public static StatisticsResult write(Statistics statistics, Study study, OutputFolder out) {
        try (TimeCourseFiles courses = new TimeCourseFiles(
                statistics.model(), study.sources().get(0).info().timeline(), out)) {
            StatisticsResult result = statistics.timeCourses(courses).run(study);
            if (courses.values() <= MAX_TABLE_VALUES) {
                table(out, COURSES + ".tsv", courses::forEachRow);
            }
            write(result, out);
            return result;
        }
    }

    /** Writes what a result holds, which is all but the time courses. */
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
        List<Map<String, @Nullable Object>> delays = result.delayEffects().stream()
                .map(one -> Json.object(
                        "column",
                        one.column(),
                        "component",
                        one.component().isPresent() ? one.component().getAsInt() : null,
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
                        "delays",
                        delays,
                        "subjects",
                        subjects,
                        "maps",
                        peaks,
                        "method",
                        result.method(),
                        "warnings",
                        result.warnings()));
        table(out, REGRESSORS, regressors);
        table(out, GROUPS, groups);
        table(out, DELAYS, delays);
        table(out, SUBJECTS, subjects);
        table(out, PEAKS, peaks);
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
                if (result.delays().isPresent()) {
                    row.put("delay", result.delays().get().subjects()[i]);
                    row.put("component_delay", result.delays().get().components()[i][a]);
                }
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

    private static void table(OutputFolder out, String name, List<Map<String, @Nullable Object>> rows) {
        if (!rows.isEmpty()) {
            table(out, name, rows::forEach);
        }
    }

    /** Heads the table with the first row's keys. */
    private static void table(OutputFolder out, String name, Consumer<Consumer<Map<String, @Nullable Object>>> rows) {
        TableWriter.write(out.file(name), table -> {
            AtomicBoolean headed = new AtomicBoolean();
            rows.accept(row -> {
                if (!headed.getAndSet(true)) {
                    table.row(row.keySet());
                }
                table.row(row.values());
            });
        });
    }
}
