package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Diagnostics;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Amari;
import org.shica.testing.PaperLoss;
import org.shica.testing.Prerequisites;

/** Holds the engine to what the authors' Python package returns. It lives here since it needs to read npz. */
class ReferenceStudiesTest {
    private record Reference(Map<String, NpyArray> arrays) {
        static Reference of(String name) {
            return new Reference(Npz.read(Prerequisites.sharedData("reference/" + name + ".npz")));
        }

        NpyArray get(String key) {
            return arrays.get(key);
        }

        SharedModel fit(Shica shica) {
            try (Views views = Views.copyOf(get("views").cube())) {
                return shica.fit(views);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "gaussian, best_loss, 1e-6, 60",
        "laplace, best_loss, 1e-6, 60",
        "mixed, best_loss, 1e-6, 60",
        "alice, ml_loss, 0, 150",
        "erp-10, ml_loss, 0, 1200"
    })
    void theDefaultFitConvergesToALowLoss(String name, String key, double slack, int passes) {
        Reference study = Reference.of(name);
        Diagnostics fit = study.fit(Shica.ml()).diagnostics();
        assertThat(fit.converged()).isTrue();
        assertThat(fit.negativeLogLikelihood())
                .isLessThanOrEqualTo(study.get(key).scalar() + slack);
        assertThat(fit.dataPasses()).isLessThanOrEqualTo(passes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "laplace", "mixed", "alice", "erp-10"})
    void twentyRestartsDoAtLeastAsWellAsTheAuthors(String name) {
        Reference study = Reference.of(name);
        assertThat(study.fit(Shica.ml().restarts(20)).diagnostics().negativeLogLikelihood())
                .isLessThanOrEqualTo(study.get("ml_loss").scalar());
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "laplace", "mixed", "alice", "erp-10"})
    void theLossIsTheAuthorsOwn(String name) {
        Reference study = Reference.of(name);
        double[][][] views = study.get("views").cube();
        assertThat(PaperLoss.of(
                        views,
                        study.get("ml_unmixing").cube(),
                        study.get("ml_noise").matrix()))
                .isCloseTo(study.get("ml_loss").scalar(), within(1e-6));

        SharedModel model = study.fit(Shica.ml());
        double[][][] unmixing = new double[views.length][][];
        for (int i = 0; i < views.length; i++) {
            unmixing[i] = model.unmixing(i);
        }
        assertThat(model.diagnostics().negativeLogLikelihood())
                .isCloseTo(PaperLoss.of(views, unmixing, model.noiseVariance()), within(1e-6));
    }

    @Test
    void thePublishedShicaJIsTheAuthors() {
        Reference study = Reference.of("gaussian");
        SharedModel model = study.fit(Shica.method("j-published"));
        double[][][] theirs = study.get("j_unmixing").cube();
        for (int i = 0; i < theirs.length; i++) {
            assertThat(Amari.distance(
                            model.unmixing(i), Matrix.of(theirs[i]).inverse().toArrays()))
                    .isLessThan(1e-4);
        }
    }
}
