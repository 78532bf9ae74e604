package org.shica.perf.benchmark;

import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.shica.Resources;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.perf.workload.Shape;

/** The parameters of every benchmark. */
@State(Scope.Benchmark)
public class Problem {
    /** Views × components × samples, and perhaps × channels. */
    @Param("5x4x10000")
    public String size = "";

    @Param("1")
    public int threads;

    Shape shape() {
        return Shape.parse(size);
    }

    Workers workers() {
        return new Workers(Resources.defaults().threads(threads));
    }
}
