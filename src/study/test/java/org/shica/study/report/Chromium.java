package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.testing.Prerequisites;

/** Opens a page from disk in headless Chromium, with probe.js put in front of its scripts. */
final class Chromium {
    private static final List<String> FLAGS = List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1300,900",
            "--virtual-time-budget=60000",
            "--dump-dom");

    private Chromium() {}

    /** Returns the probe's findings. */
    static JsonObject inspect(Path page) throws IOException, InterruptedException {
        Path scratch = Files.createTempDirectory(page.getParent(), "browser");
        Path probed = scratch.resolve("page.html");
        Files.writeString(probed, Files.readString(page).replace("</head>", "<script>" + probe() + "</script></head>"));
        Path dom = scratch.resolve("dom.html");
        Path log = scratch.resolve("log.txt");
        Process browser = new ProcessBuilder(command(probed, scratch.resolve("profile")))
                .redirectOutput(dom.toFile())
                .redirectError(log.toFile())
                .start();
        try {
            assertThat(browser.waitFor(2, TimeUnit.MINUTES)).as("Chromium ends").isTrue();
        } finally {
            browser.destroyForcibly();
        }
        Matcher found = Pattern.compile("PROBE (%7B\\S+) ").matcher(Files.readString(dom));
        assertThat(found.find())
                .as("The page finishes drawing. Chromium said: %s", Files.readString(log))
                .isTrue();
        return Json.parse(URLDecoder.decode(found.group(1), StandardCharsets.UTF_8), "the probe's findings");
    }

    private static List<String> command(Path page, Path profile) {
        Optional<Path> browser = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        Prerequisites.require(browser.isPresent(), "chromium on the PATH");
        List<String> command = new ArrayList<>(List.of(browser.orElseThrow().toString(), "--user-data-dir=" + profile));
        command.addAll(FLAGS);
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.add(page.toUri().toString());
        return command;
    }

    private static String probe() throws IOException {
        try (InputStream in = Chromium.class.getResourceAsStream("probe.js")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
