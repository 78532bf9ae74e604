package org.shica.perf.suite;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.FilmStudy;
import org.shica.perf.workload.Shape;
import org.shica.simulation.Simulation;

/**
 * One method against its twin in the authors' package: the same centred arrays, default settings and the same threads.
 * ShICA-ML fits the paper's mixed sources and alice; ShICA-J, which needs noise diversity, the paper's Gaussian ones.
 * Both fit forrest-fmri, which has the size of a real study.
 *
 * @param least the speed-up that each study must reach
 * @param leastOnForrest the same on forrest-fmri
 */
record PeerComparison(String method, Prior prior, double least, double leastOnForrest, List<Shape> shapes)
        implements Suite {
    /** The alice-fmri study without its one empty recording. */
    static final Shape ALICE = new Shape(27, 6, 362);

    private static final Shape FORREST = FilmStudy.SHAPE;

    static final PeerComparison ML = new PeerComparison(
            "ml", Prior.PAPER, 300, 1_000, List.of(new Shape(5, 4, 1_000), new Shape(5, 4, 10_000), ALICE, FORREST));
    static final PeerComparison J = new PeerComparison(
            "j",
            Prior.GAUSSIAN,
            10,
            25,
            Stream.concat(SecondOrderFloor.SHAPES.stream(), Stream.of(FORREST)).toList());

    private static final double MIN_MEAN = 1_000;

    @Override
    public String name() {
        return "peer-" + method;
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        if (setup.peer().filter(peer -> !peer.folders().isEmpty()).isEmpty()) {
            return Optional.of("the authors' package (--python and --peer)");
        }
        return setup.lacksForrest().or(() -> shapes.contains(ALICE) ? setup.lacksAlice() : Optional.empty());
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        List<Measurement> measurements = new ArrayList<>();
        int threads = setup.threads();
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path file = scratch.resolve("views.npy");
            for (Shape shape : shapes) {
                double[][][] views = centred(
                        shape.equals(ALICE)
                                ? recorded(setup.alice(), shape, "alice")
                                : shape.equals(FORREST)
                                        ? recorded(setup.forrest(), shape, "forrest")
                                        : simulated(shape));
                Npy.write(file, NpyArray.of(views));
                PeerFit peer = PeerFit.of("shica_" + method, file, setup.peer().orElseThrow(), threads);
                double peerLoss = new Loss(peer.unmixing(), peer.noiseVariance(), prior).on(views);
                measurements.add(new Measurement("peer", shape, threads, "s", peer.seconds()));
                measurements.add((shape.equals(FORREST) ? setup.longFits() : setup.fits())
                        .time("arraysToSources", shape, Map.of("file", file.toString(), "method", method)));
                measurements.add(Measurement.once("peerLoss", shape, threads, "nats", peerLoss));
                measurements.add(Measurement.once("loss", shape, threads, "nats", ourLoss(views)));
            }
        }
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        String title = "ShICA-" + method.toUpperCase(Locale.ROOT) + " against `shica_" + method + "`";
        List<Goal> goals = new ArrayList<>();
        double logSpeedUps = 0;
        for (Shape shape : shapes) {
            double ours = run.median("arraysToSources", shape);
            double theirs = run.median("peer", shape);
            logSpeedUps += Math.log(theirs / ours);
            String study = shape.equals(ALICE) ? " on alice " : shape.equals(FORREST) ? " on forrest-fmri " : " at ";
            goals.add(Goal.faster(title + study + shape, shape.equals(FORREST) ? leastOnForrest : least, ours, theirs));
            goals.add(lossGoal(run.median("loss", shape), run.median("peerLoss", shape)));
        }
        if (equals(ML)) {
            double mean = Math.exp(logSpeedUps / shapes.size());
            goals.add(Goal.of(
                    title + ", geometric mean",
                    Numbers.plain(MIN_MEAN) + "× faster",
                    Numbers.plain(mean) + "× faster",
                    "the " + shapes.size() + " studies above",
                    mean >= MIN_MEAN));
        }
        return goals;
    }

    double ourLoss(double[][][] arrays) {
        try (Views views = Views.copyOf(arrays)) {
            SharedModel model = Shica.method(method).fit(views);
            double[][][] unmixing = new double[arrays.length][][];
            Arrays.setAll(unmixing, model::unmixing);
            return new Loss(unmixing, model.noiseVariance(), prior).on(arrays);
        }
    }

    static double[][][] centred(double[][][] views) {
        for (double[][] view : views) {
            for (double[] row : view) {
                Vectors.shift(row, 0, row.length, -Vectors.sum(row) / row.length);
            }
        }
        return views;
    }

    /** ShICA-J does not minimise the loss, so there it is only shown. */
    private Goal lossGoal(double ours, double theirs) {
        String basis = String.format(Locale.ROOT, "%.6f against %.6f", ours, theirs);
        Goal goal = Goal.of("… our loss less theirs", "≤ 0", Numbers.plain(ours - theirs), basis, ours <= theirs);
        return equals(ML) ? goal : goal.forInformation();
    }

    private double[][][] simulated(Shape shape) {
        Simulation simulation = equals(ML)
                ? Simulation.mixed(shape.views(), shape.components(), shape.samples(), 0)
                : Simulation.gaussian(shape.views(), shape.components(), shape.samples(), 0);
        return simulation.arrays();
    }

    /** Reads a real study without its empty recordings, and reduces each view to the shape's components. */
    private static double[][][] recorded(Path folder, Shape shape, String name) throws IOException {
        List<double[][]> views = new ArrayList<>();
        try (Study study = Study.open(List.of(folder), ReadOptions.defaults())) {
            for (ViewSource source : study.sources()) {
                Matrix view = new Matrix(
                        source.info().channels(), Math.toIntExact(source.info().samples()));
                try (ViewReader reader = source.open()) {
                    reader.read(0, view.rows(), 0, view.columns(), view.data(), 0, view.columns());
                }
                if (Vectors.maxAbs(view.data()) > 0) {
                    views.add(reduced(view, shape.components()).toArrays());
                }
            }
        }
        if (views.isEmpty() || !new Shape(views.size(), views.get(0).length, views.get(0)[0].length).equals(shape)) {
            throw new IOException(
                    folder + " does not hold " + name + "-fmri, whose shape is " + shape + ". Check --" + name + ".");
        }
        return views.toArray(double[][][]::new);
    }

    /** A plain PCA and not the engine's, so that the peer's kept fits outlast a change of that. The rows must be centred. */
    private static Matrix reduced(Matrix view, int components) {
        return view.rows() <= components
                ? view
                : Eigen.leading(view.timesTransposed(view), components)
                        .vectors()
                        .times(view);
    }
}
