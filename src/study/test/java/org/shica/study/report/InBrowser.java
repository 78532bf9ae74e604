package org.shica.study.report;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Gives a class of tests one browser, and each test a folder. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class InBrowser {
    static Reader reader;

    @TempDir
    Path folder;

    @BeforeAll
    static void startTheBrowser(@TempDir Path scratch) throws IOException {
        reader = new Reader(scratch);
    }

    @AfterAll
    static void endTheBrowser() throws IOException {
        if (reader != null) {
            reader.close();
        }
    }
}
