package org.shica.internal.reduction.whitened;

import java.util.Optional;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.Moments;

/** Data of which only the second moments are known. */
public record CovarianceOnly(Moments moments, long samples) implements ReducedData {
    @Override
    public PassMeans run(Matrix operator, Response response) {
        throw new InvalidInputException("This method needs the samples, not only their covariance. Fit it on views,"
                + " or use j, j-published or mcca.");
    }

    @Override
    public Presence presence() {
        return Presence.complete(views(), samples);
    }

    @Override
    public double passes() {
        return 0;
    }

    @Override
    public String storage() {
        return "none";
    }

    @Override
    public Optional<SampleData> withSamples() {
        return Optional.empty();
    }
}
