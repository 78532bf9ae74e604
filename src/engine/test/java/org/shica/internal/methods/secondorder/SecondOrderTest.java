package org.shica.internal.methods.secondorder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Covariance;
import org.shica.Eigensolver;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Studies;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

class SecondOrderTest {
    private final Workers workers = new Workers(Resources.defaults());

    private record Population(Matrix[] mixing, Matrix noise) {
        static Population of(Matrix noise) {
            Random random = new Random(3);
            int p = noise.columns();
            Matrix[] mixing = new Matrix[noise.rows()];
            Arrays.setAll(mixing, i -> Matrix.of(p, p, (r, c) -> random.nextGaussian()));
            return new Population(mixing, noise);
        }

        static Population random(int m, int p) {
            Random random = new Random(m);
            return of(Matrix.of(m, p, (i, a) -> 0.1 + 2 * random.nextDouble()));
        }

        Matrix covariance() {
            int p = noise.columns();
            int order = mixing.length * p;
            return new BlockDiagonal(mixing)
                    .congruent(
                            Matrix.of(order, order, (r, c) -> r % p != c % p ? 0 : r == c ? 1 + noise.data()[r] : 1));
        }

        SharedModel fit(String method) {
            int[] channels = new int[mixing.length];
            Arrays.fill(channels, noise.columns());
            return Shica.method(method).fit(Covariance.of(covariance().toArrays(), 1_000_000, channels));
        }

        double distance(SharedModel model) {
            return Amari.distance(model.unmixing(0), mixing[0].toArrays());
        }
    }

    @ParameterizedTest
    @EnumSource(
            value = Eigensolver.class,
            names = {"DSYGVD", "PARTIAL"})
    void eigenpairsFollowTheTheory(Eigensolver solver) {
        int m = 14;
        int p = 3;
        Population population = Population.random(m, p);
        DenseMoments moments = new DenseMoments(population.covariance(), p);
        MultisetCca solution = MultisetCca.solve(moments, solver, workers);
        assertThat(solution.solver()).isEqualToIgnoringCase(solver.name());

        double[] roots = new double[p];
        Arrays.setAll(roots, a -> -largestRoot(population.noise.column(a)));
        Arrays.sort(roots);
        assertThat(Arrays.copyOf(solution.eigenvalues(), p)).containsExactly(Vectors.scaled(roots, -1), within(1e-9));
        double largestNoise = Vectors.maxAbs(population.noise.data());
        assertThat(solution.eigenvalues()[p - 1]).isGreaterThanOrEqualTo(1 + (m - 1) / (1 + largestNoise));
        if (solver == Eigensolver.DSYGVD) {
            assertThat(solution.eigenvalues()[p]).isLessThanOrEqualTo(1 - 1 / (1 + largestNoise));
        }

        Matrix[] blocks = new Matrix[m];
        Arrays.setAll(blocks, moments::within);
        Matrix weighted = new BlockDiagonal(blocks).after(solution.vectors());
        assertThat(Studies.gap(moments.after(solution.vectors()), weighted.scaledRows(solution.eigenvalues())))
                .isLessThan(1e-8);
        assertThat(Studies.gap(weighted.timesTransposed(solution.vectors()), Matrix.identity(p)))
                .isLessThan(1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"j", "j-published"})
    void aPopulationIsRecoveredExactly(String method) {
        Population population = Population.random(5, 4);
        SharedModel model = population.fit(method);
        assertThat(population.distance(model)).isLessThan(1e-10);
        for (int i = 0; i < 5; i++) {
            assertThat(Arrays.stream(model.noiseVariance()[i]).sorted().toArray())
                    .containsExactly(
                            Arrays.stream(population.noise.row(i)).sorted().toArray(), within(1e-5));
        }
    }

    @Test
    void jointDiagonalisationRepairsEqualEigenvalues() {
        Population population =
                Population.of(Matrix.of(new double[] {0.2, 1}, new double[] {1, 3}, new double[] {3, 0.2}));
        assertThat(population.distance(population.fit("mcca"))).isGreaterThan(1e-4);
        assertThat(population.distance(population.fit("j"))).isLessThan(1e-10);
    }

    @ParameterizedTest
    @CsvSource({"80, 2000, 1", "190, 2000, 1", "80, 150, 1", "40, 500, 1", "70, 400, 12"})
    void manyViewsGiveTheSameSourcesByEitherSolver(int m, int n, double noise) {
        double[][][] arrays = Simulation.of(m, n, 5)
                .add(8, SourceKind.GAUSSIAN, noise / 2, 2 * noise)
                .arrays();
        SharedModel dense = Studies.fit(Shica.method("mcca").eigensolver(Eigensolver.DSYGVD), arrays);
        SharedModel partial = Studies.fit(Shica.method("mcca"), arrays);
        assertThat(partial.diagnostics().backend()).containsEntry("eigensolver", "partial");
        assertThat(dense.diagnostics().backend()).containsEntry("eigensolver", "dsygvd");
        assertThat(Studies.gap(Studies.transform(dense, arrays), Studies.transform(partial, arrays)))
                .isLessThan(1e-7);
    }

    @Test
    void theOneFactorGradientEqualsFiniteDifferences() {
        Matrix covariance = Population.random(4, 1).covariance();
        double[] angles = {0.3, -1.2, 0, 2};
        for (int i = 0; i < angles.length; i++) {
            double[] up = angles.clone();
            double[] down = angles.clone();
            up[i] += 1e-6;
            down[i] -= 1e-6;
            double slope = (OneFactor.at(covariance, up).loss()
                            - OneFactor.at(covariance, down).loss())
                    / 2e-6;
            assertThat(OneFactor.at(covariance, angles).gradient()[i]).isCloseTo(slope, within(1e-6));
        }
    }

    @Test
    void theFisherSolveInvertsTheHessianAtTheTruth() {
        double[] angles = {0.5, -1.2, 0.8, 1.6};
        Matrix truth = Matrix.of(4, 4, (i, l) -> i == l ? 1 : Math.tanh(angles[i]) * Math.tanh(angles[l]));
        double[] step = {1e-6, -2e-6, 0.5e-6, 1e-6};
        double[] moved = angles.clone();
        Vectors.addScaled(moved, 1, step);
        OneFactor near = OneFactor.at(truth, moved);
        double[] x = new double[8];
        boolean[] fixed = new boolean[8];
        for (int i = 0; i < 4; i++) {
            fixed[2 * i] = true;
            x[2 * i + 1] = near.gradient()[i];
        }
        ComponentFisher.solve(new PairedSystem(4), near.sinh(), near.cosh(), new double[4], fixed, x);
        assertThat(new double[] {x[1], x[3], x[5], x[7]}).containsExactly(step, within(1e-8));
    }

    /** Solves Σ 1/(λ (1 + Σ) − Σ) = 1 by bisection. */
    private static double largestRoot(double[] noise) {
        double low = 1;
        double high = noise.length;
        for (int k = 0; k < 60; k++) {
            double middle = 0.5 * (low + high);
            boolean below = Arrays.stream(noise)
                            .map(level -> 1 / (middle * (1 + level) - level))
                            .sum()
                    > 1;
            low = below ? middle : low;
            high = below ? high : middle;
        }
        return low;
    }
}
