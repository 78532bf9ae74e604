package org.shica.perf.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.perf.measure.Processes.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.perf.measure.Processes;
import org.shica.testing.Prerequisites;

class RevisionTest {
    @TempDir
    Path checkout;

    @Test
    void addedChangedAndCommittedCodeIsTimedAgainButTheManualIsNot() throws Exception {
        Prerequisites.require(Files.exists(Prerequisites.root().resolve(".git")), "git");
        Path engine = Files.createDirectories(checkout.resolve("src/engine"));
        Files.writeString(engine.resolve("Old.java"), "old");
        git("init");
        commit();

        Files.writeString(checkout.resolve("README.md"), "words");
        assertThat(Revision.timesOtherCode(checkout, "HEAD")).isFalse();

        Files.writeString(engine.resolve("New.java"), "new");
        assertThat(Revision.timesOtherCode(checkout, "HEAD")).isTrue();

        commit();
        assertThat(Revision.timesOtherCode(checkout, "HEAD")).isFalse();
        assertThat(Revision.timesOtherCode(checkout, "HEAD~")).isTrue();

        Files.writeString(engine.resolve("Old.java"), "changed");
        assertThat(Revision.timesOtherCode(checkout, "HEAD")).isTrue();
    }

    private void commit() throws Exception {
        git("add", ".");
        git("-c", "user.name=test", "-c", "user.email=test", "commit", "--no-gpg-sign", "--message=step");
    }

    private void git(String... words) throws Exception {
        List<String> line = new ArrayList<>(command("git", "-C", checkout));
        line.addAll(List.of(words));
        Processes.run(line);
    }
}
