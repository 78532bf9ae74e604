package org.shica.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What tests need from outside the build. A test skips without it, unless SHICA_REQUIRE_ALL is set. */
public final class Prerequisites {
    private Prerequisites() {}

    /** Returns the root of the checkout. */
    public static Path root() {
        return Path.of(System.getProperty("shica.root")).toAbsolutePath().normalize();
    }

    /** Returns a file or folder under ../shared/data. */
    public static Path sharedData(String relative) {
        Path path = root().resolveSibling("shared").resolve("data").resolve(relative);
        require(Files.exists(path), path.toString());
        return path;
    }

    /** Skips the test if {@code what} is not present, or fails it where every test must run. */
    public static void require(boolean present, String what) {
        if (System.getenv("SHICA_REQUIRE_ALL") != null) {
            assertTrue(present, "SHICA_REQUIRE_ALL is set, but this is missing: " + what);
        }
        assumeTrue(present, "Skipped, since this is missing: " + what);
    }
}
