package org.shica.internal.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.ComponentQuality;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.ViewQuality;
import org.shica.internal.arithmetic.linalg.Matrix;

/** The diagnostics of a fit. Maps keep their order. Tables may hold NaN and infinity. */
public record FitRecord(
        Timeline timeline,
        boolean converged,
        int iterations,
        int dataPasses,
        double negativeLogLikelihood,
        Map<String, Double> seconds,
        Map<String, String> backend,
        Map<String, String> plan,
        List<Finding> findings,
        List<ComponentQuality> componentQuality,
        Map<Evidence, Matrix> tables)
        implements Diagnostics, Serializable {
    public FitRecord {
        seconds = Collections.unmodifiableMap(new LinkedHashMap<>(seconds));
        backend = Collections.unmodifiableMap(new LinkedHashMap<>(backend));
        plan = Collections.unmodifiableMap(new LinkedHashMap<>(plan));
        findings = List.copyOf(findings);
        componentQuality = List.copyOf(componentQuality);
        tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
    }

    @Override
    public long samples() {
        return timeline.samples();
    }

    @Override
    public List<ViewQuality> viewQuality() {
        return evidence(Evidence.VIEW_SHARING).stream()
                .flatMap(table -> IntStream.range(0, table[0].length)
                        .mapToObj(i -> new ViewQuality(table[0][i], table[1][i] != 0)))
                .toList();
    }

    @Override
    public Optional<double[][]> evidence(Evidence table) {
        return Optional.ofNullable(tables.get(table)).map(Matrix::toArrays);
    }

    FitRecord withFindings(List<Finding> more) {
        List<Finding> all = Stream.concat(findings.stream(), more.stream()).toList();
        return new FitRecord(
                timeline,
                converged,
                iterations,
                dataPasses,
                negativeLogLikelihood,
                seconds,
                backend,
                plan,
                all,
                componentQuality,
                tables);
    }
}
