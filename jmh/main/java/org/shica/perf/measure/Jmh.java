package org.shica.perf.measure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.shica.perf.benchmark.LikelihoodSteps;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.workload.Shape;

/** Runs one benchmark at a time, so that each can be followed at once by its floor. Forks inherit this JVM's flags. */
public record Jmh(int threads, Effort effort) {
    /** Returns the seconds for one call of the benchmark method of this name. */
    public Measurement time(String benchmark, Shape shape) {
        return time(benchmark, shape, Map.of());
    }

    public Measurement time(String benchmark, Shape shape, Map<String, String> parameters) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include("\\." + benchmark + "$")
                .param("size", shape.code())
                .param("threads", Integer.toString(threads))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .forks(effort.forks())
                .warmupIterations(1)
                .warmupTime(TimeValue.milliseconds(effort.warmUpMillis()))
                .measurementIterations(effort.iterations())
                .measurementTime(TimeValue.milliseconds(effort.iterationMillis()))
                .syncIterations(false)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        try {
            List<Double> seconds = new Runner(options.build())
                    .runSingle().getBenchmarkResults().stream()
                            .flatMap(fork -> fork.getIterationResults().stream())
                            .map(Jmh::seconds)
                            .toList();
            Measurement measurement = new Measurement(benchmark, shape, threads, "s", seconds);
            System.err.printf(
                    "  %-22s %-16s threads %d  %s%n", benchmark, shape, threads, Numbers.time(measurement.median()));
            return measurement;
        } catch (RunnerException e) {
            throw new IllegalStateException("The benchmark " + benchmark + " failed at " + shape, e);
        }
    }

    private static double seconds(IterationResult iteration) {
        Result<?> result =
                iteration.getSecondaryResults().getOrDefault(LikelihoodSteps.PASSES, iteration.getPrimaryResult());
        return BigDecimal.valueOf(result.getScore()).round(new MathContext(4)).doubleValue();
    }
}
