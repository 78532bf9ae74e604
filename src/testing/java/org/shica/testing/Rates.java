package org.shica.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * Holds counts over simulated studies to a rate, on seeds that no other test uses. The manual's figures take all the
 * seeds, and -Dshica.thinning=k takes one in k of them.
 */
public final class Rates {
    private static final long FIRST_SEED = 10_000;
    private static final int THINNING = Integer.getInteger("shica.thinning", 1);

    /** How often a count whose true rate is the limit stays within its bound. */
    private static final double CONFIDENCE = 0.99;

    private Rates() {}

    public static int studies(int all) {
        return Math.max(1, all / THINNING);
    }

    public static LongStream seeds(int all) {
        return LongStream.range(FIRST_SEED, FIRST_SEED + studies(all));
    }

    /** Counts the errors on the seeds, holds them to the rate, and returns them. */
    public static long assertRare(String name, int all, double rate, ToLongFunction<LongStream> errors) {
        long count = errors.applyAsLong(seeds(all));
        assertAtMost(name, count, studies(all), rate);
        return count;
    }

    public static void assertAtMost(String name, long count, int trials, double rate) {
        int bound = new BinomialDistribution(trials, rate).inverseCumulativeProbability(CONFIDENCE);
        System.out.printf("%s: %d of %d (at most %d)%n", name, count, trials, bound);
        assertThat(count).as("%s, of %d, at a rate of %s", name, trials, rate).isLessThanOrEqualTo(bound);
    }
}
