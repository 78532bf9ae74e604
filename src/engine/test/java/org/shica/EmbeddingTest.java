package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.testing.Prerequisites;

class EmbeddingTest {
    private static final String VECTOR = "--add-modules=jdk.incubator.vector";
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @Test
    void sixtyFourThreadsGiveTheSerialResults() throws Exception {
        assertThat(run("threads", CLASS_PATH, VECTOR, "-Xmx128m", "-Xss256k")).contains("same=64 live=0");
    }

    @Test
    void tenThousandFitsLeaveNativeMemoryFlat() throws Exception {
        String output = run("fits", CLASS_PATH, VECTOR, "-Xms32m", "-Xmx32m", "-XX:+AlwaysPreTouch", "-Xss256k");
        assertThat(output).contains("outcomes=[6000, 2000, 2000] live=0");
        // The compiler's own memory still moves by megabytes. Any one matrix lost in each fit would count in live.
        assertThat(number(output, "growth")).isLessThan(48_000);
    }

    @Test
    void withoutTheVectorModuleItWarnsOnceAndAgrees() throws Exception {
        String output = run("one", CLASS_PATH);
        assertThat(output).contains("bits=0").containsOnlyOnce("--add-modules jdk.incubator.vector");
        assertThat(number(output, "loss"))
                .isCloseTo(
                        Studies.loss(Studies.fit(
                                Shica.ml(), Studies.paper("mixed", 500, 1).arrays())),
                        within(1e-9));
    }

    @Test
    void aForcedKernelFailsLoudly() throws Exception {
        assertThat(run("one", CLASS_PATH, "-Dshica.kernel=vector"))
                .contains("refused: -Dshica.kernel=vector cannot be honoured");
    }

    @Test
    void aPlatformWithoutNativesIsExplained() throws Exception {
        String without = Arrays.stream(CLASS_PATH.split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*-(linux|macosx|windows)-[^/]*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));
        assertThat(run("one", without, VECTOR)).contains("refused:", "No natives for this platform");
    }

    @Test
    void aCacheThatCannotBeWrittenIsExplained() throws Exception {
        Path file = Files.writeString(folder.resolve("file"), "not a folder");
        String nowhere = file.resolve("cache").toString();
        assertThat(run(
                        "one",
                        CLASS_PATH,
                        VECTOR,
                        "-Dorg.bytedeco.javacpp.cachedir=" + nowhere,
                        "-Duser.home=" + nowhere,
                        "-Djava.io.tmpdir=" + nowhere))
                .contains("refused:", "cannot be written", "cachedir");
    }

    @Test
    void theVersionIsTheBuilds() throws IOException {
        assertThat(Files.readString(Prerequisites.root().resolve("pom.xml")))
                .containsPattern("shica-parent</artifactId>\\s*<version>" + Backend.version() + "<");
    }

    private String run(String scenario, String classPath, String... flags) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags));
        command.addAll(List.of("-XX:+UseSerialGC", "-cp", classPath, LoadScenario.class.getName(), scenario));
        Path log = folder.resolve(scenario + ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("the scenario ends")
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(process.exitValue()).as(Files.readString(log)).isZero();
        return Files.readString(log);
    }

    private static double number(String output, String name) {
        return Double.parseDouble(output.replaceAll("(?s).*" + name + "=(\\S+).*", "$1"));
    }
}
