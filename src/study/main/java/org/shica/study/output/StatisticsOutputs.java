package org.shica.study.output;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.SharedModel;
import org.shica.formats.MapFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.text.TableWriter;
import org.shica.study.report.StatisticsReport;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;

/** What {@code shica stats} writes: stats.json, tidy tables, each subject's time courses, the t maps and stats.html. */
public final class StatisticsOutputs {
    private static final String SUMMARY = "stats.json";
    private static final String REPORT = "stats.html";
    private static final String COURSES = TimeCourseFiles.FOLDER;
    private static final String MAPS = "t-maps";

    private static final List<Table> TABLES = List.of(
            new Table("regressors", "regressors.tsv", StatisticsTables::regressors),
            new Table("contrasts", "contrasts.tsv", StatisticsTables::contrasts),
            new Table("contrast_courses", "contrast-courses.tsv", StatisticsTables::contrastCourses),
            new Table("amplitudes", "amplitudes.tsv", StatisticsTables::amplitudes),
            new Table("agreement", "agreement.tsv", StatisticsTables::agreement),
            new Table("groups", "groups.tsv", StatisticsTables::groups),
            new Table("delays", "delays.tsv", StatisticsTables::delays),
            new Table("subjects", "subjects.tsv", StatisticsTables::subjects),
            new Table("maps", "peaks.tsv", StatisticsTables::peaks));

    /** With more values, the time courses are written as arrays alone. */
    private static final long MAX_TABLE_VALUES = 5_000_000;

    /** Rows that stand under a key of the summary, and in a file of their own. */
    private record Table(
            String key, String file, Function<StatisticsTables, List<Map<String, @Nullable Object>>> rows) {}

    private StatisticsOutputs() {}

    /** Makes sure, before the tests, that their results can be written to a folder. The caller commits and closes it. */
    public static OutputFolder prepare(Path folder, boolean overwrite) {
        return OutputFolder.prepare(
                folder,
                overwrite,
                Stream.concat(
                                Stream.of(SUMMARY, REPORT, COURSES + ".tsv", COURSES, MAPS),
                                TABLES.stream().map(Table::file))
                        .toArray(String[]::new));
    }

    /** Runs the tests and writes the files, but no table without rows. They appear when the caller commits the folder. */
    public static StatisticsResult write(Statistics statistics, Study study, OutputFolder out) {
        try (TimeCourseFiles courses = new TimeCourseFiles(
                statistics.model(), study.sources().get(0).info().timeline(), out)) {
            StatisticsResult result = statistics.timeCourses(courses).run(study);
            if (courses.values() <= MAX_TABLE_VALUES) {
                table(out, COURSES + ".tsv", courses::forEachRow);
            }
            write(result, statistics.model(), out);
            return result;
        }
    }

    /** Writes what the result of testing a model holds, which is all but the time courses. */
    public static void write(StatisticsResult result, SharedModel model, OutputFolder out) {
        StatisticsTables tables = new StatisticsTables(result);
        Map<String, @Nullable Object> summary = Json.object();
        for (Table table : TABLES) {
            List<Map<String, @Nullable Object>> rows = table.rows.apply(tables);
            summary.put(table.key, rows);
            if (!rows.isEmpty()) {
                table(out, table.file, rows::forEach);
            }
        }
        summary.put("held_out", result.heldOut().name().toLowerCase(Locale.ROOT));
        summary.put("method", result.method());
        summary.put("warnings", result.warnings());
        Json.write(out.file(SUMMARY), summary);
        result.maps().ifPresent(maps -> {
            MapFile.write(out.file(MAPS + "/t"), maps.space(), maps.t());
            MapFile.write(out.file(MAPS + "/t-thresholded"), maps.space(), maps.thresholded());
        });
        out.write(REPORT, file -> StatisticsReport.write(result, model, file));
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
