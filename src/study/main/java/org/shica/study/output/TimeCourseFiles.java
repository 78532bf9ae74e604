package org.shica.study.output;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.SharedModel;
import org.shica.Timeline;
import org.shica.formats.OutputFolder;
import org.shica.formats.internal.json.Json;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyWriter;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.TimeCourseSink;

/** Writes each subject's held-out time courses to an array of its own as they come. */
final class TimeCourseFiles implements TimeCourseSink, AutoCloseable {
    static final String FOLDER = "time-courses";

    private final List<String> names;
    private final List<Path> files;
    private final int components;
    private final Timeline timeline;
    private final long[] written;
    private final Map<Integer, NpyWriter> open = new ConcurrentHashMap<>();

    TimeCourseFiles(SharedModel model, Timeline timeline, OutputFolder out) {
        this.timeline = timeline;
        components = model.components();
        names = IntStream.range(0, model.views()).mapToObj(model::viewName).toList();
        written = new long[names.size()];
        out.requireSpace(Double.BYTES * values());
        List<String> stems = Words.shortNames(names);
        files = IntStream.range(0, names.size())
                .mapToObj(i -> out.file(FOLDER + "/" + MapFiles.stemOf(i, stems.get(i)) + ".npy"))
                .toList();
    }

    long values() {
        return timeline.samples() * names.size() * components;
    }

    @Override
    public void accept(int view, long firstSample, int samples, double[] values) {
        NpyWriter file =
                open.computeIfAbsent(view, i -> NpyWriter.create(files.get(i), components, timeline.samples()));
        file.write(0, components, firstSample, samples, values);
        written[view] += samples;
        if (written[view] == timeline.samples()) {
            open.remove(view);
            file.close();
        }
    }

    /** Reads the finished arrays back, one at a time, as a row for each subject and sample. */
    void forEachRow(Consumer<Map<String, @Nullable Object>> table) {
        List<String> columns = Words.indices(components).stream()
                .map(index -> "component_" + index)
                .toList();
        for (int view = 0; view < names.size(); view++) {
            double[][] courses = Npy.read(files.get(view)).matrix();
            int sample = 0;
            for (Timeline.Segment segment : timeline.segments()) {
                for (int k = 0; k < segment.samples(); k++, sample++) {
                    Map<String, @Nullable Object> row = Json.object("subject", names.get(view), "sample", sample);
                    row.put("run", segment.run() + 1);
                    row.put("time", timeline.time(segment, k));
                    row.put("condition", segment.condition().isEmpty() ? null : segment.condition());
                    for (int a = 0; a < components; a++) {
                        row.put(columns.get(a), (float) courses[a][sample]);
                    }
                    table.accept(row);
                }
            }
        }
    }

    @Override
    public void close() {
        open.values().forEach(NpyWriter::close);
    }
}
