package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Posterior;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.Views;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.space.Space;
import org.shica.internal.model.FittedModel;
import org.shica.testing.Prerequisites;

/**
 * The fixtures are models of simulated data, saved by releases 1.0.0 (version 1) and 1.1.0 (version 2). Beside each of
 * version 2 lie other recordings, and what that release's transform gave for them. Never write them again.
 */
class ReleasedModelsTest {
    private static final Path FIXTURES = Prerequisites.root().resolve("src/formats/test/resources");
    private static final Path FIRST = FIXTURES.resolve("version-1");
    private static final Path POOLED = FIXTURES.resolve("version-2/pooled");
    private static final Path CLEANED = FIXTURES.resolve("version-2/cleaned");

    @Test
    void aModelOfVersionOneGivesItsSources() {
        SharedModel model = ModelFile.load(FIRST);
        try (Views views = Views.of(Reading.open(FIRST.resolve("views.npy")).sources())) {
            assertClose(model.transform(views), ModelFile.trainingSources(FIRST));
        }
        assertThat(model.diagnostics().timeline()).isEqualTo(Timeline.ofRuns(List.of(120L)));
        assertThat(model.settings())
                .containsAllEntriesOf(
                        Map.of("method", "ml", "clean", "none", "high-pass", "default", "confounds", "none"));
    }

    @Test
    void aPooledModelOpensWhole() {
        SharedModel model = ModelFile.load(POOLED);
        assertTransformsAsTheReleaseDid(model, POOLED, Reading.open(POOLED.resolve("views.npy")));
        assertThat(model.settings())
                .containsAllEntriesOf(Map.of("method", "pooled", "tie", "0.0", "ridge", "0.4", "clean", "none"));
        assertThat(model.diagnostics().findings())
                .extracting(Finding::code)
                .containsExactly(Finding.Code.CHOSEN_SETTING);
        assertThat(model.diagnostics().componentQuality().get(1).heldOutCorrelation())
                .isEqualTo(0.8402325647790249);
        assertThat(model.diagnostics().evidence(Evidence.REDUCTION_SCORES)).isPresent();
        assertThat(model.diagnostics().viewQuality()).hasSize(3);
        assertThat(ModelFile.trainingSources(POOLED)).hasDimensions(2, 300);
    }

    @Test
    void aCleanedModelAppliesItsMaskAndItsCleaning() {
        SharedModel model = ModelFile.load(CLEANED);
        ReadOptions options = Reading.DEFAULTS.option("window", "10,130").asInFitOf(model);
        Study study = Reading.open(
                options, CLEANED.resolve("sub-01.nii"), CLEANED.resolve("sub-02.nii"), CLEANED.resolve("sub-03.nii"));
        assertTransformsAsTheReleaseDid(model, CLEANED, study);
        assertThat(((Space.Voxels) ModelSpaces.of(model).spaces().get(2)).count())
                .isEqualTo(8);
        assertThat(Reading.DEFAULTS.asInFitOf(model).timeOptions()).isEqualTo(Map.of("window", "10.0,390.0"));
        assertThat(model.diagnostics().timeline().samplingRate()).isEqualTo(0.5);
    }

    @Test
    void anOldModelSaysWhatIsSharedAndWhatIsBlended() {
        assertThat(ModelFile.load(CLEANED).diagnostics().componentQuality())
                .extracting(ComponentQuality::testedOn, ComponentQuality::blendsWith)
                .containsExactly(tuple(TestedOn.TIME, List.of(1)), tuple(TestedOn.TIME, List.of(0)));
        assertThat(ModelFile.load(POOLED).diagnostics().sharedComponents()).isEqualTo(2);
        assertThat(ModelFile.load(FIRST).diagnostics().sharedComponents()).isZero();
    }

    /** An option that an old model lacked would follow the default, which may change. */
    @ParameterizedTest
    @ValueSource(strings = {"version-1", "version-2/pooled", "version-2/cleaned"})
    void anOldModelStatesEveryOptionAndIsSavedAgainWhole(String name, @TempDir Path folder) {
        SharedModel model = ModelFile.load(FIXTURES.resolve(name));
        assertThat(model.settings()).containsOnlyKeys(Shica.ml().options().keySet());
        assertThat(model.diagnostics().plan()).isEmpty();

        ModelFile.save(folder.resolve(ModelFile.NAME), model);
        assertThat(FittedModel.stateOf(ModelFile.load(folder)))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(FittedModel.stateOf(model));
    }

    private static void assertTransformsAsTheReleaseDid(SharedModel model, Path folder, Study study) {
        try (Views views = Views.of(study.sources())) {
            Posterior posterior = model.posterior(views);
            assertClose(
                    posterior.mean(), Npy.read(folder.resolve("sources.npy")).matrix());
            assertClose(
                    posterior.variance(),
                    Npy.read(folder.resolve("variance.npy")).matrix());
        }
    }

    private static void assertClose(double[][] actual, double[][] expected) {
        assertThat(NpyArray.of(actual).values())
                .containsExactly(NpyArray.of(expected).values(), within(1e-9));
    }
}
