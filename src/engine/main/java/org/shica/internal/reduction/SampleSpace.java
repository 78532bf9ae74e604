package org.shica.internal.reduction;

import java.util.ArrayList;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;

/** A response as its n samples. As in FastSRM (Richard et al. 2019), a view enters only through its Gram matrix. */
final class SampleSpace implements ResponseSpace {
    private final List<Spectrum> spectra;
    private final Executors views;
    private final List<Spectrum.SampleGram> grams = new ArrayList<>();
    private final double[] factors;
    private final Workers workers;

    SampleSpace(List<Spectrum> spectra, Executors views, Workers workers) {
        this.spectra = spectra;
        this.views = views;
        this.workers = workers;
        factors = new double[spectra.size()];
        for (int i = 0; i < factors.length; i++) {
            grams.add(spectra.get(i).sampleGram(views.views().get(i)));
            factors[i] = 1 / spectra.get(i).scaling().meanVariance();
        }
    }

    @Override
    public int dimension() {
        return (int) spectra.get(0).scaling().info().samples();
    }

    @Override
    public Products products(Matrix response) {
        Matrix[] images = new Matrix[factors.length];
        workers.forEach(
                "",
                images.length,
                (i, slot) -> images[i] = grams.get(i).times(response).scaled(factors[i]));
        return new Products() {
            @Override
            public Matrix moment() {
                return response.transposedTimes(response);
            }

            @Override
            public Matrix overlap(int view) {
                return response.transposedTimes(images[view]);
            }

            @Override
            public Matrix combined(Matrix[] weights) {
                double[] sum = workers.sum(
                        "",
                        images.length,
                        response.data().length,
                        (partial, i, slot) -> Vectors.addScaled(
                                partial, 1, images[i].times(weights[i]).data()));
                return new Matrix(response.rows(), response.columns(), sum);
            }
        };
    }

    @Override
    public List<ViewReduction> reductions(Matrix response) {
        return views.each("Finding each subject's basis", i -> {
            Spectrum spectrum = spectra.get(i);
            return (view, team) -> spectrum.alignedWith(response, view, team);
        });
    }
}
