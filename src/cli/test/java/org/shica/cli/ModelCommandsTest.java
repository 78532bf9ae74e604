package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.formats.ModelFile;
import org.shica.formats.npy.Npy;
import org.shica.study.output.EachFiles;

class ModelCommandsTest extends StudyFixture {
    private Path study;
    private Path applied;

    @BeforeEach
    void fitModel() {
        study = saved();
        applied = folder.resolve("applied");
        fit(study, "--components", COMPONENTS, "--no-report").succeeded();
    }

    @Test
    void transformingTheTrainingDataGivesTheFittedSources() {
        Cli.run("transform", out(), study, "--out", applied).succeeded();
        assertThat(largestDifference(matrix(applied, "sources.npy"), matrix(out(), "sources.npy")))
                .isLessThan(1e-12);
    }

    @Test
    void subsetMayBeGivenAloneOrAmongAllAndLeavesMoreVariance() {
        Path alone = folder.resolve("alone");
        Path all = folder.resolve("all");
        Cli.run("transform", out(), study, "--views", "0,2", "--out", applied).succeeded();
        Cli.run("transform", out().resolve("model.npz"), view(0), view(2), "--views", "0,2", "--out", alone)
                .succeeded();
        Cli.run("transform", out(), study, "--out", all).succeeded();

        assertThat(alone.resolve("sources.npy")).hasSameBinaryContentAs(applied.resolve("sources.npy"));
        assertThat(Arrays.stream(matrix(alone, "variance.npy")[0]).sum())
                .isGreaterThan(Arrays.stream(matrix(all, "variance.npy")[0]).sum());
    }

    @Test
    void eachSubjectKeepsItsOwnLengthRunsAndName() throws IOException {
        Path rest = Files.createDirectory(folder.resolve("rest"));
        Npy.write(rest.resolve("sub-0_run-1.npy"), first(views[0], 90));
        Npy.write(rest.resolve("sub-0_run-2.npy"), first(views[0], 40));
        Npy.write(rest.resolve("sub-2_run-1.npy"), first(views[2], 70));
        Cli.run("transform", out(), rest, "--each", "--out", applied).succeeded();

        assertThat(matrix(applied, "each/sub-0.npy")).hasDimensions(COMPONENTS, 130);
        try (Views data = Views.copyOf(first(views[2], 70))) {
            double[][] expected = ModelFile.load(out()).transformEach(data, 2).get(0);
            assertThat(largestDifference(matrix(applied, "each/sub-2_run-1.npy"), expected))
                    .isLessThan(1e-12);
        }
        Cli.run("transform", out(), rest, "--each", "--out", applied).refused("--overwrite");
    }

    @Test
    void eachFileHasASafeNameOfItsOwn() {
        assertThat(EachFiles.of(new int[] {3, 1}, List.of("../a b.nii.gz", "all.npy[2]")))
                .containsExactly("each/a_b.npy", "each/all_2.npy");
        assertThat(EachFiles.of(new int[] {3, 1}, List.of("s.npy", "S.csv")))
                .containsExactly("each/3_s.npy", "each/1_S.npy");
    }

    private static double[][] first(double[][] view, int samples) {
        return Arrays.stream(view).map(row -> Arrays.copyOf(row, samples)).toArray(double[][]::new);
    }

    @Test
    void predictionIsTheEngines() {
        Cli.run("predict", out(), study, "--views", "0,2", "--target", 1, "--out", applied)
                .succeeded();
        try (Views data = Views.copyOf(views)) {
            assertThat(largestDifference(
                            matrix(applied, "prediction.npy"),
                            ModelFile.load(out()).predict(data, 1, 0, 2)))
                    .isLessThan(1e-10);
        }
    }

    @Test
    void viewsAreAddedOneAfterAnotherAndTheOthersStay() {
        fit(view(0), view(1), "--components", COMPONENTS, "--overwrite").succeeded();
        Path four = folder.resolve("four");
        Cli.run("add-view", out(), view(2), "--out", applied).succeeded();
        Cli.run("add-view", applied, view(3), "--out", four).succeeded();

        SharedModel larger = ModelFile.load(four);
        assertThat(larger.views()).isEqualTo(4);
        assertThat(larger.unmixing(1)).isDeepEqualTo(ModelFile.load(out()).unmixing(1));
        Cli.run("transform", four, study, "--out", folder.resolve("from-four")).succeeded();
        Cli.run("add-view", out(), study, "--out", folder.resolve("many")).refused("4 subjects");
        Cli.run("add-view", four, view(1), "--out", folder.resolve("twice")).refused("same recording", "sub-1.npy");
    }

    @Test
    void refusesWrongViewsAndModels() {
        Cli.run("transform", out(), study, "--views", "0,9", "--out", applied).refused("9");
        Cli.run("predict", out(), study, "--target", 4, "--out", applied).refused("4");
        Cli.run("transform", out(), view(0), "--views", 1, "--out", applied).refused("--views");
        Cli.run("transform", view(0), study, "--out", applied).refused("sub-0.npy");
        Cli.run("transform", out(), study, "--out", out(), "--overwrite").refused("holds a model");
        assertThat(applied).doesNotExist();
    }

    @Test
    void refusesAnotherNumberOfChannels() {
        Npy.write(view(1), Arrays.copyOf(views[1], CHANNELS - 1));
        Cli.run("transform", out(), study, "--out", applied).refused("sub-1.npy", "5", "6");
    }

    @Test
    void takesChannelsInAnyOrderButRefusesOthers() throws IOException {
        Path names = Files.writeString(folder.resolve("names"), "Fz\nCz\nPz\nOz\nC3\nC4\n");
        fit(study, "--components", COMPONENTS, "--channel-names", names, "--overwrite")
                .succeeded();
        Files.writeString(names, "F3\nCz\nPz\nOz\nC3\nC4\n");
        Cli.run("transform", out(), study, "--channel-names", names, "--out", applied)
                .refused("F3", "Fz");
        Files.writeString(names, "EEG CZ-REF\nFz\nPz\nOz\nC3\nC4\n");
        for (int i = 0; i < VIEWS; i++) {
            Collections.swap(Arrays.asList(views[i]), 0, 1);
        }
        Cli.run("transform", out(), saved(), "--channel-names", names, "--out", applied)
                .succeeded();
        assertThat(largestDifference(matrix(applied, "sources.npy"), matrix(out(), "sources.npy")))
                .isLessThan(1e-9);
    }
}
