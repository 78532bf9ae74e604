package org.shica.internal.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.shica.Diagnostics;
import org.shica.internal.linalg.Matrix;

/** The diagnostics of a fit. Maps keep their order. Tables may hold NaN and infinity. */
public record FitRecord(
        long samples,
        boolean converged,
        int iterations,
        int dataPasses,
        double negativeLogLikelihood,
        Map<String, Double> seconds,
        Map<String, String> backend,
        List<String> warnings,
        Map<String, Matrix> tables)
        implements Diagnostics, Serializable {
    public FitRecord {
        seconds = Collections.unmodifiableMap(new LinkedHashMap<>(seconds));
        backend = Collections.unmodifiableMap(new LinkedHashMap<>(backend));
        warnings = List.copyOf(warnings);
        tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
    }

    @Override
    public Set<String> tableNames() {
        return tables.keySet();
    }

    @Override
    public Optional<double[][]> table(String name) {
        return Optional.ofNullable(tables.get(name)).map(Matrix::toArrays);
    }

    FitRecord withWarnings(List<String> all) {
        return new FitRecord(
                samples, converged, iterations, dataPasses, negativeLogLikelihood, seconds, backend, all, tables);
    }
}
