package org.shica.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.internal.numpy.NpzWriter;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.NpyWriter;
import org.shica.formats.npy.Npz;
import org.shica.formats.space.Space;
import org.shica.internal.model.FitRecord;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.simulation.Simulation;
import org.shica.testing.DelayedStudy;
import org.shica.testing.Prerequisites;

class ModelFileTest {
    private static final Path VERSION_1 = Prerequisites.root().resolve("src/formats/test/resources/version-1");

    @TempDir
    Path folder;

    private static Views views() {
        return Simulation.mixed(3, 2, 300, 1).sensors(4, 0.1).views();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ml", "j"})
    void savingAndLoadingChangesNoBit(String method) throws IOException {
        try (Views views = views()) {
            SharedModel model = Shica.method(method).components(2).fit(views);
            double[][] sources = model.transform(views);
            ModelFile.save(folder.resolve(ModelFile.NAME), model, sources);
            SharedModel loaded = ModelFile.load(folder);
            assertThat(FittedModel.stateOf(loaded))
                    .usingRecursiveComparison()
                    .withComparatorForType(Double::compare, Double.class)
                    .ignoringFields("diagnostics.seconds", "views.origin")
                    .isEqualTo(FittedModel.stateOf(model));
            assertThat(loaded.transform(views)).isEqualTo(sources);
            assertThat(ModelFile.trainingSources(folder)).isEqualTo(sources);

            ModelFile.save(
                    folder.resolve("again.npz"),
                    Shica.method(method).components(2).fit(views),
                    sources);
            assertThat(folder.resolve("again.npz")).hasSameBinaryContentAs(folder.resolve(ModelFile.NAME));
            Map<String, NpyArray> arrays = Npz.read(folder.resolve(ModelFile.NAME));
            assertThat(arrays.get("unmixing_2").matrix()).isEqualTo(model.unmixing(2));
            assertThat(arrays.get("mixing_2").matrix()).isEqualTo(model.mixing(2));
            assertThat(arrays.get("mean_2").values()).isEqualTo(model.mean(2));
            assertThat(arrays.get("noise_variance").matrix()).isEqualTo(model.noiseVariance());
        }
    }

    @Test
    void delaysAreSavedAndReplayed() {
        try (Views views = Views.copyOf(DelayedStudy.arrays())) {
            SharedModel model = Shica.auto().components(3).option("delays", "6").fit(views);
            ModelFile.save(folder.resolve(ModelFile.NAME), model);
            SharedModel loaded = ModelFile.load(folder);
            double[][] delays = loaded.componentDelays();
            assertThat(Arrays.stream(delays[1]).sorted().toArray())
                    .containsExactly(DelayedStudy.delays(1), within(0.2));
            assertThat(delays).isEqualTo(model.componentDelays());
            assertThat(loaded.delays()).isEqualTo(model.delays());
            assertThat(loaded.transform(views)).isEqualTo(model.trainingSources(views));
            assertThat(loaded.predict(views, 1)).isEqualTo(model.predict(views, 1));
        }
    }

    @Test
    void thePlanIsSavedInItsOrder() {
        ModelState old = FittedModel.stateOf(ModelFile.load(VERSION_1));
        Map<String, String> plan = new LinkedHashMap<>(Map.of("storage", "a scratch file"));
        plan.put("reduction", "dense PCA");
        FitRecord fit = new FitRecord(
                old.diagnostics().timeline(), true, 1, 1, 0, Map.of(), Map.of(), plan, List.of(), List.of(), Map.of());
        ModelFile.save(
                folder.resolve(ModelFile.NAME),
                new FittedModel(new ModelState(old.views(), 3, old.sources(), false, old.settings(), fit)));
        assertThat(ModelFile.load(folder).diagnostics().plan()).containsExactlyEntriesOf(plan);
    }

    @Test
    void trainingSourcesMayLieBesideTheModel() {
        try (Views views = views()) {
            SharedModel model = Shica.j().components(2).fit(views);
            ModelFile.save(folder.resolve(ModelFile.NAME), model);
            assertThatThrownBy(() -> ModelFile.trainingSources(folder)).hasMessageContaining("sources.npy");
            try (NpyWriter sink = NpyWriter.create(folder.resolve("sources.npy"), 2, 300)) {
                model.transform(views, sink);
            }
            assertThat(ModelFile.trainingSources(folder)).isEqualTo(model.transform(views));
            Npy.write(folder.resolve("sources.npy"), new double[2][7]);
            assertThatThrownBy(() -> ModelFile.trainingSources(folder)).hasMessageContaining("2 x 7");
        }
    }

    @Test
    void aModelOfFilesRemembersTheirVoxelsAndTheirWindow() {
        Path images = VERSION_1.resolveSibling("version-2/cleaned");
        Study study = Reading.open(
                Reading.DEFAULTS.option("window", "4,120"), images.resolve("sub-01.nii"), images.resolve("sub-02.nii"));
        Study added = Reading.open(Reading.DEFAULTS.option("window", "4,120"), images.resolve("sub-03.nii"));
        try (Views views = Views.of(study.sources())) {
            SharedModel model = Shica.j().components(2).option("detrend", "1").fit(views);
            ModelFile.save(
                    folder.resolve(ModelFile.NAME),
                    model.addView(added.sources().get(0), model.transform(views)));
        }
        SharedModel loaded = ModelFile.load(folder);
        assertThat(ModelSpaces.of(loaded).spaces()).hasSize(3).hasOnlyElementsOfType(Space.Voxels.class);
        assertThat(Reading.DEFAULTS.asInFitOf(loaded).timeOptions()).isEqualTo(Map.of("window", "4.0,120.0"));
    }

    @Test
    void otherFilesAreRefusedClearly() throws IOException {
        Path file = folder.resolve(ModelFile.NAME);
        assertThatThrownBy(() -> ModelFile.load(folder)).hasMessageContaining("does not exist");
        Npz.write(file, Map.of("x", NpyArray.of(new double[2])));
        assertThatThrownBy(() -> ModelFile.load(folder)).hasMessageContaining("not a shica model");
        try (NpzWriter newer = new NpzWriter(file)) {
            newer.addBytes("manifest.json", "{\"format_version\": 4}".getBytes(UTF_8));
        }
        assertThatThrownBy(() -> ModelFile.load(folder))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("version 4", "newer");
    }

    @Test
    void aDamagedModelIsRefusedOrUnharmed() throws IOException {
        Path file = Files.copy(VERSION_1.resolve(ModelFile.NAME), folder.resolve(ModelFile.NAME));
        double[][] unmixing = ModelFile.load(file).unmixing(0);
        DamagedFilesTest.damage(
                file, () -> assertThat(ModelFile.load(file).unmixing(0)).isEqualTo(unmixing));
    }
}
