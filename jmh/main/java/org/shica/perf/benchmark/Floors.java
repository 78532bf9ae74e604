package org.shica.perf.benchmark;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.perf.floor.BareEigenproblem;
import org.shica.perf.floor.BareProducts;
import org.shica.perf.floor.BlasThreads;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.Workload;

/** What the engine is measured against. Each floor has as many threads as the engine would. */
@SuppressWarnings("NullAway.Init") // JMH runs the set-up methods first.
public class Floors {
    /** Setting the count looks up a native symbol, which takes milliseconds, so it must stay outside the timing. */
    @State(Scope.Benchmark)
    public static class Threaded {
        BlasThreads threads;

        @Setup
        public void open(Problem problem) {
            threads = new BlasThreads(problem.threads);
        }

        @TearDown
        public void close() {
            threads.close();
        }
    }

    @State(Scope.Benchmark)
    public static class Whole {
        BareProducts products;
        Workers workers;

        @Setup
        public void open(Problem problem) {
            products = new BareProducts(problem.shape());
            workers = problem.workers();
        }

        @TearDown
        public void close() {
            products.close();
        }
    }

    /** One tile for each thread. */
    @State(Scope.Benchmark)
    public static class Tiles {
        final List<BareProducts> products = new ArrayList<>();
        Workers workers;
        int tilesEach;

        @Setup
        public void open(Problem problem) {
            Shape shape = problem.shape();
            workers = problem.workers();
            tilesEach = Math.max(1, shape.samples() / Kernels.TILE / problem.threads);
            while (products.size() < problem.threads) {
                products.add(new BareProducts(new Shape(shape.views(), shape.components(), Kernels.TILE)));
            }
        }

        @TearDown
        public void close() {
            products.forEach(BareProducts::close);
        }
    }

    @State(Scope.Benchmark)
    public static class Pencil {
        BareEigenproblem eigenproblem;

        @Setup
        public void open(Problem problem) {
            Shape shape = problem.shape();
            eigenproblem = new BareEigenproblem(Workload.of(shape).covariance(problem.workers()), shape.components());
        }

        @Setup(Level.Invocation)
        public void load() {
            eigenproblem.load();
        }

        @TearDown
        public void close() {
            eigenproblem.close();
        }
    }

    @Benchmark
    public void dsyrk(Whole data, Threaded threads) {
        data.products.dsyrk();
    }

    @Benchmark
    public void dsygvd(Pencil pencil, Threaded threads) {
        pencil.eigenproblem.solve();
    }

    /** The two products of a pass, as two calls on all the data. */
    @Benchmark
    public void dgemm(Whole data, Threaded threads) {
        data.products.dgemmTwice();
    }

    /** The one product that turns frames into sources. */
    @Benchmark
    public void dgemmOnFrames(Whole data, Threaded threads) {
        data.products.dgemmOnFrames();
    }

    /** A pass's two products on a tile that never leaves the cache: the arithmetic alone. */
    @Benchmark
    public void dgemmInCache(Tiles tiles) {
        tiles.workers.forEach("", tiles.products.size(), (index, slot) -> {
            for (int tile = 0; tile < tiles.tilesEach; tile++) {
                tiles.products.get(index).dgemmTwice();
            }
        });
    }

    @Benchmark
    public double[] read(Problem problem, Whole data) {
        double[] sums = new double[problem.threads];
        data.workers.forEach("", sums.length, (part, slot) -> sums[part] = data.products.read(part, sums.length));
        return sums;
    }
}
