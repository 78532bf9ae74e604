package org.shica.perf.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.perf.floor.BareRead;
import org.shica.perf.measure.Usage;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.StoredStudy;

/** Whole {@code shica fit} commands on cached files of 0.4 to 4 GB, in memory and through a scratch file. */
public record OutOfCore() implements Suite {
    public static final List<Shape> SHAPES = List.of(new Shape(10, 10, 500_000), new Shape(10, 10, 5_000_000));

    private static final Shape SHORTEST = SHAPES.get(0);
    private static final Shape MAX_LENGTH = SHAPES.get(SHAPES.size() - 1);
    private static final String LIMIT = "--max-memory=256m";

    @Override
    public String name() {
        return "out-of-core";
    }

    @Override
    public boolean needsFiles() {
        return true;
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        return Setup.lacksMemory().or(() -> Setup.lacksDisk(3.5 * MAX_LENGTH.bytes()));
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        List<Measurement> measurements = new ArrayList<>();
        for (Shape shape : SHAPES) {
            try (StoredStudy study = StoredStudy.simulate(shape)) {
                measurements.addAll(measure(study, shape, setup));
            }
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        double peak = run.median("peakMemory", MAX_LENGTH);
        double anonymous = run.median("streamedAnonymous", MAX_LENGTH);
        boolean same = run.named("sameSources").stream().allMatch(each -> each.median() == 1);
        return List.of(
                PeakMemory.goal(MAX_LENGTH, "the command line", peak),
                Goal.within(
                        "`fit --max-memory 256m` against a fit in memory at " + MAX_LENGTH,
                        1.5,
                        run.median("streamed", MAX_LENGTH),
                        run.median("inMemory", MAX_LENGTH)),
                Goal.of("… anonymous memory", "< 1 GB", Numbers.bytes(anonymous), "its peak", anonymous < 1e9),
                Goal.of("… sources", "the same", same ? "the same bits" : "other bits", "at every size", same),
                Goal.within(
                        "… time against that at " + SHORTEST,
                        10,
                        run.median("streamed", MAX_LENGTH),
                        run.median("streamed", SHORTEST)),
                growth(anonymous, run.median("streamedAnonymous", SHORTEST)));
    }

    private static Goal growth(double longest, double shortest) {
        return Goal.of(
                        "… anonymous memory against that at " + SHORTEST,
                        "",
                        Numbers.plain(longest / shortest) + "×",
                        Numbers.bytes(longest) + " against " + Numbers.bytes(shortest),
                        true)
                .forInformation();
    }

    /** The two kinds of fit take turns, so that a slow spell of the machine falls on both. */
    private static List<Measurement> measure(StoredStudy study, Shape shape, Setup setup)
            throws IOException, InterruptedException {
        int threads = setup.threads();
        List<Usage> inMemory = new ArrayList<>();
        List<Usage> streamed = new ArrayList<>();
        Path expected = study.folder().resolve("expected.npy");
        for (int repeat = 0; repeat < (setup.quick() ? 1 : 3); repeat++) {
            cache(study);
            inMemory.add(study.fitInMemory(threads, "--max-memory=" + 4 * shape.bytes()));
            Files.move(study.sources(), expected, StandardCopyOption.REPLACE_EXISTING);
            cache(study);
            streamed.add(study.fit(threads, LIMIT));
        }
        return List.of(
                Measurement.of("inMemory", shape, threads, "s", inMemory, Usage::seconds),
                Measurement.of("streamed", shape, threads, "s", streamed, Usage::seconds),
                Measurement.of("peakMemory", shape, threads, "bytes", inMemory, Usage::peakBytes),
                Measurement.of("inMemoryAnonymous", shape, threads, "bytes", inMemory, Usage::peakAnonymousBytes),
                Measurement.of("streamedAnonymous", shape, threads, "bytes", streamed, Usage::peakAnonymousBytes),
                Measurement.once(
                        "sameSources", shape, threads, "", Files.mismatch(expected, study.sources()) < 0 ? 1 : 0));
    }

    private static void cache(StoredStudy study) throws IOException {
        BareRead.seconds(study.files());
    }
}
