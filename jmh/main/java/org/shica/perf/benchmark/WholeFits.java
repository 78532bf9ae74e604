package org.shica.perf.benchmark;

import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.npy.Npy;
import org.shica.perf.workload.Workload;

/** Fits through the public API, with default settings. */
@SuppressWarnings("NullAway.Init") // JMH runs the set-up methods first.
public class WholeFits {
    @State(Scope.Benchmark)
    public static class Study {
        Workload workload;

        @Setup
        public void draw(Problem problem) {
            workload = Workload.of(problem.shape());
        }

        SharedModel fit(Shica shica, Problem problem) {
            return shica.components(workload.shape().components())
                    .threads(problem.threads)
                    .fit(workload.views());
        }
    }

    @State(Scope.Benchmark)
    public static class Fitted {
        SharedModel model;

        @Setup
        public void fit(Problem problem, Study study) {
            model = study.fit(Shica.auto(), problem);
        }
    }

    @State(Scope.Benchmark)
    public static class Stored {
        /** An npy file, m × p × n. */
        @Param("views.npy")
        public String file = "";

        @Param("ml")
        public String method = "";

        double[][][] arrays;

        @Setup
        public void read() {
            arrays = Npy.read(Path.of(file)).cube();
        }
    }

    /** With its tuning and its test of the components. */
    @Benchmark
    public SharedModel fitDefault(Problem problem, Study study) {
        return study.fit(Shica.auto(), problem);
    }

    /** Block by block, as the command takes it. */
    @Benchmark
    public void transform(Study study, Fitted fitted, Blackhole hole) {
        fitted.model.transform(study.workload.views(), (first, samples, mean, variance) -> hole.consume(mean));
    }

    @Benchmark
    public SharedModel fitJ(Problem problem, Study study) {
        return study.fit(Shica.j(), problem);
    }

    @Benchmark
    public SharedModel fitMl(Problem problem, Study study) {
        return study.fit(Shica.ml(), problem);
    }

    /** All that the authors' functions do: from arrays to the model and the shared sources. */
    @Benchmark
    public double[][] arraysToSources(Problem problem, Stored stored) {
        try (Views views = Views.copyOf(stored.arrays)) {
            return Shica.method(stored.method)
                    .threads(problem.threads)
                    .fit(views)
                    .transform(views);
        }
    }
}
