package org.shica.study.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.InvalidInputException;
import org.shica.formats.OutputFolder;
import org.shica.formats.internal.json.Json;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Simulation;

class ReproductionTest {
    @Test
    void writesTheFigureItsNumbersAndTheVerdicts(@TempDir Path folder) throws IOException {
        List<Claim> claims;
        try (OutputFolder out = OutputFolder.prepare(folder, false, Reproduction.results())) {
            claims = Reproduction.quick().only(List.of("eigenvalue-gap")).run(out);
            out.commit();
        }
        assertThat(claims).hasSize(2).allMatch(Claim::holds);
        assertThat(Files.readString(folder.resolve("claims.md"))).contains("| holds |", "recordings were not used");
        assertThat(Json.read(folder.resolve("claims.json")).objects("claims")).hasSize(2);
        assertThat(Files.readAllLines(folder.resolve("figures/eigenvalue-gap.csv")))
                .hasSize(1 + 2 * 7);
        assertThat(Files.readAllLines(folder.resolve("figures/eigenvalue-gap-runs.csv")))
                .hasSize(1 + 2 * 7 * 100);
        assertThat(ImageIO.read(folder.resolve("figures/eigenvalue-gap.png").toFile())
                        .getWidth())
                .isEqualTo(720);
    }

    @Test
    void anUnknownExperimentIsRefusedWithTheChoices() {
        assertThatThrownBy(() -> Reproduction.quick().only(List.of("gap")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("\"gap\"", "eigenvalue-gap", "phantom");
    }

    @Test
    void thePopulationHasTheEigenvaluesAskedFor() {
        SplittableRandom random = new SplittableRandom(3);
        double[][] noise = {EigenvalueGap.noiseFor(2.01, random), EigenvalueGap.noiseFor(2, random)};
        Matrix covariance = Matrix.of(EigenvalueGap.population(Simulation.gaussian(3, 2, 1, 3), noise));
        assertThat(Eigen.generalised(covariance, 2, 2).values()).containsExactly(new double[] {2.01, 2}, within(1e-9));
    }

    @Test
    void aDipoleIsFoundFromItsField() {
        for (double[] position : new double[][] {{0.03, -0.02, 0.045}, {0, 0, 0.034}, {-0.055, 0.01, 0.03}}) {
            double[] field = SphericalHead.field(position, new double[] {1, 2, 3});
            assertThat(SphericalHead.distance(SphericalHead.locate(field), position))
                    .isLessThan(2e-5);
            assertThat(Vectors.maxAbs(SphericalHead.field(position, position))).isZero();
        }
    }
}
