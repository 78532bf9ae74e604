package org.shica.perf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongFunction;
import org.shica.Backend;
import org.shica.Reduction;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.perf.check.Figure.Kind;
import org.shica.perf.measure.Allocation;
import org.shica.perf.measure.Allocation.Step;
import org.shica.perf.measure.Effort;
import org.shica.perf.measure.Jmh;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Measurement;
import org.shica.perf.workload.FilmStudy;
import org.shica.perf.workload.MeteredView;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.Workload;
import org.shica.simulation.Simulation;

/** Measures the engine on this class path. Times are taken on one thread, which a busy machine disturbs least. */
public record CurrentBuild(int forks) implements Build {
    /** A mean over seeds moves far less with rounding than one fit's count does. */
    private static final int SEEDS = 30;

    /** A single fork may be slow by bad luck with the JIT compiler, so it confirms nothing. */
    private static final int MIN_CONFIRMING_FORKS = 3;

    private static final Shape NARROW = new Shape(5, 4, 20_000);
    private static final Shape WIDE = new Shape(10, 20, 10_000);
    private static final Shape MANY_VIEWS = new Shape(100, 5, 1_000);

    /** With more channels than components, so that the default has a reduction to tune. */
    private static final Shape SENSORS = new Shape(5, 4, 10_000, 16);

    /** Large enough to be fitted in place, so that every pass reads the caller's views and can be counted there. */
    private static final Shape LONG = new Shape(5, 4, 1_000_000);

    /**
     * The floor of every time, at the wide shape. A neighbour on the same core slows it almost as much as it slows the
     * engine, whereas it slows a pass's thin dgemm calls by only half as much.
     */
    private static final String FLOOR = "dsyrk";

    private static final List<Timing> TIMINGS = List.of(
            new Timing("eStep", 1_000, NARROW),
            new Timing("eStep", 1_000, WIDE),
            new Timing("fitJ", 2_000, WIDE),
            new Timing("fitMl", 2_500, NARROW),
            // In this JVM, which gets warmer with each round. A fork would still be compiling the default at its end.
            new Timing("fitDefault", 2_000, SENSORS, 0),
            new Timing("transform", 700, SENSORS, 0),
            new Timing("filmSteps", 2_500, FilmStudy.SHAPE));

    private record Timing(String benchmark, int warmUpMillis, Shape shape, int forks) {
        Timing(String benchmark, int warmUpMillis, Shape shape) {
            this(benchmark, warmUpMillis, shape, 1);
        }
    }

    @Override
    public Machine machine() {
        return Machine.current();
    }

    @Override
    public List<Figure> counts() throws IOException, InterruptedException {
        String solver = Shica.j()
                .fit(Workload.of(MANY_VIEWS).views())
                .diagnostics()
                .backend()
                .get("eigensolver");
        List<Figure> figures = new ArrayList<>(List.of(
                fastPath("OpenBLAS", Backend.blas().equals("OpenBLAS")),
                fastPath("vector kernels", Backend.vectorBits() > 0),
                fastPath("partial eigensolver " + MANY_VIEWS, "partial".equals(solver)),
                meanPasses("Gaussian", seed -> Simulation.gaussian(5, 4, 1_000, seed)),
                meanPasses("Laplace", seed -> Simulation.laplace(5, 4, 1_000, seed)),
                meanPasses("mixed", seed -> Simulation.mixed(5, 4, 1_000, seed)),
                reads("ShICA-J", Shica.j()),
                reads("ShICA-ML", Shica.ml()),
                filmReads()));
        figures.addAll(defaultReads());
        Workload.release();
        List<Allocation.Case> cases = new ArrayList<>(List.of(
                new Allocation.Case(Step.PASS, NARROW),
                new Allocation.Case(Step.ADAPTIVE_PASS, NARROW),
                new Allocation.Case(Step.ITERATION, NARROW),
                new Allocation.Case(Step.PASS, WIDE)));
        cases.addAll(Allocation.LIVE);
        for (Measurement heap : Allocation.measure(cases)) {
            figures.add(Figure.of(heap.name() + " " + heap.shape() + ", bytes", Kind.BYTES, heap.median()));
        }
        return figures;
    }

    @Override
    public List<Figure> times(boolean second) {
        List<Figure> figures = new ArrayList<>();
        for (Timing timing : TIMINGS) {
            figures.add(
                    new Figure(timing.benchmark + " " + timing.shape + " / " + FLOOR, Kind.TIME, new ArrayList<>()));
        }
        // Round by round, so that a spell of noise does not fall on all the forks of one figure.
        for (int fork = 0; fork < (second ? Math.max(forks, MIN_CONFIRMING_FORKS) : forks); fork++) {
            for (int k = 0; k < TIMINGS.size(); k++) {
                figures.get(k).values().add(ratio(TIMINGS.get(k), second ? 3 : 1));
            }
        }
        return figures;
    }

    /** Noise only ever adds time, so each side is its fastest iteration. The floor is native, and needs no fork. */
    private static double ratio(Timing timing, int patience) {
        Jmh engine = new Jmh(1, new Effort(timing.forks, patience * timing.warmUpMillis, patience * 10, 40));
        Jmh floor = new Jmh(1, new Effort(0, 40, 6, 40));
        double ratio =
                Collections.min(engine.time(timing.benchmark, timing.shape).values())
                        / Collections.min(floor.time(FLOOR, WIDE).values());
        return Math.round(ratio * 1e3) / 1e3;
    }

    private static Figure fastPath(String name, boolean on) {
        return Figure.of(name, Kind.SLOW_PATH, on ? 0 : 1);
    }

    private static Figure meanPasses(String sources, LongFunction<Simulation> simulation) {
        double passes = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            try (Views views = simulation.apply(seed).views()) {
                passes += Shica.ml().fit(views).diagnostics().dataPasses();
            }
        }
        return Figure.of("passes to convergence, " + sources + " sources", Kind.PASSES, passes / SEEDS);
    }

    /** The solver's passes are not counted there, since rounding decides which optimum it finds, and by what way. */
    private static Figure filmReads() {
        LongAdder values = new LongAdder();
        Views views = FilmStudy.views();
        Shica.ml()
                .reduction(Reduction.SRM)
                .maxIterations(1)
                .fit(Views.of(views.sources().stream()
                        .map(view -> new MeteredView(view, false, values))
                        .toList()));
        double size = (double) views.count()
                * views.samples()
                * views.source(0).info().channels();
        return Figure.of("reads of the data, SRM " + FilmStudy.SHAPE, Kind.PASSES, values.doubleValue() / size);
    }

    private static List<Figure> defaultReads() {
        LongAdder values = new LongAdder();
        Views views = metered(values);
        SharedModel model = Shica.auto().components(LONG.components()).fit(views);
        Figure fit = reads("the default", values.sumThenReset());
        model.transform(views, (first, samples, mean, variance) -> {});
        return List.of(fit, reads("transform", values.sum()));
    }

    private static Figure reads(String method, Shica shica) {
        LongAdder values = new LongAdder();
        shica.fit(metered(values));
        return reads(method, values.sum());
    }

    /** Counts at the source, so it also sees a pass that the engine does not report. */
    private static Views metered(LongAdder values) {
        return Views.of(MeteredView.all(Workload.of(LONG), true, values));
    }

    private static Figure reads(String work, long values) {
        return Figure.of(
                "reads of the data, " + work + " " + LONG, Kind.PASSES, (double) values * Double.BYTES / LONG.bytes());
    }
}
