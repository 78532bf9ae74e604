package org.shica.perf.benchmark;

import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.shica.Reduction;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.reduction.Reduced;
import org.shica.perf.workload.FilmStudy;
import org.shica.perf.workload.ReducedStudy;

/** Studies with many channels. Of the problem's size only the number of components counts. */
@SuppressWarnings("NullAway.Init") // JMH runs the set-up methods first.
public class RealSizes {
    /** Enough for the reduction and the solver both to matter, and the same work wherever the solver would end. */
    private static final int FIXED_ITERATIONS = 20;

    @State(Scope.Benchmark)
    public static class Film {
        Views views;

        @Setup
        public void draw() {
            views = FilmStudy.views();
        }

        SharedModel fit(Shica shica, Problem problem) {
            return shica.components(problem.shape().components())
                    .threads(problem.threads)
                    .fit(views);
        }
    }

    @State(Scope.Benchmark)
    public static class Files {
        /** npy files, channels by samples. */
        @Param("study")
        public String folder = "";

        @Param("PCA")
        public Reduction reduction = Reduction.PCA;
    }

    @Benchmark
    public SharedModel filmDefault(Problem problem, Film film) {
        return film.fit(Shica.auto(), problem);
    }

    @Benchmark
    public SharedModel filmMl(Problem problem, Film film) {
        return film.fit(Shica.ml(), problem);
    }

    @Benchmark
    public SharedModel filmJ(Problem problem, Film film) {
        return film.fit(Shica.j(), problem);
    }

    @Benchmark
    public SharedModel filmSteps(Problem problem, Film film) {
        return film.fit(Shica.ml().maxIterations(FIXED_ITERATIONS), problem);
    }

    @Benchmark
    public Reduced filesToRows(Problem problem, Files files) {
        return ReducedStudy.of(
                Path.of(files.folder), files.reduction, problem.shape().components(), problem.threads);
    }
}
