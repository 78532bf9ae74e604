package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.testing.Prerequisites;

/** One tab of a headless Chromium, driven by the DevTools protocol over a pipe. */
final class Chromium implements AutoCloseable {
    /** The protocol runs on the descriptors 3 and 4, which only a shell can give a process. */
    private static final List<String> PIPE = List.of("sh", "-c", "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >&2");

    private static final List<String> FLAGS = List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-back-forward-cache",
            "--remote-debugging-pipe");

    private final Path log;
    private final Process browser;
    private final Scanner replies;
    private final List<String> events = new ArrayList<>();
    private String session;
    private long calls;

    Chromium(Path scratch) throws IOException {
        log = scratch.resolve("log.txt");
        browser = new ProcessBuilder(command(scratch.resolve("profile")))
                .redirectError(log.toFile())
                .start();
        replies = new Scanner(browser.getInputStream(), StandardCharsets.UTF_8).useDelimiter("\0");
        String tab = call("Target.createTarget", "url", "about:blank").string("targetId");
        session =
                call("Target.attachToTarget", "targetId", tab, "flatten", true).string("sessionId");
        call("Page.enable");
    }

    /** Calls a method with names and values in turn, and returns its result. */
    JsonObject call(String method, Object... parameters) throws IOException {
        Map<String, Object> request = Json.object("id", ++calls, "method", method, "params", Json.object(parameters));
        if (session != null) {
            request.put("sessionId", session);
        }
        browser.getOutputStream().write((Json.text(request) + "\0").getBytes(StandardCharsets.UTF_8));
        browser.getOutputStream().flush();
        JsonObject reply = receive();
        while (!reply.map().containsKey("id")) {
            reply = receive();
        }
        assertThat(reply.map().get("error")).as(method).isNull();
        return reply.object("result");
    }

    /** Calls a method that leads to another page, and waits until that has loaded. */
    void load(String method, Object... parameters) throws IOException {
        events.clear();
        call(method, parameters);
        while (!events.contains("Page.loadEventFired")) {
            receive();
        }
    }

    @Override
    public void close() throws IOException {
        // The browser ends when its pipe does.
        browser.getOutputStream().close();
        browser.onExit().join();
    }

    private JsonObject receive() throws IOException {
        assertThat(replies.hasNext())
                .as("Chromium answers. It said: %s", Files.readString(log))
                .isTrue();
        JsonObject message = Json.parse(replies.next(), "Chromium's message");
        events.add(String.valueOf(message.map().get("method")));
        return message;
    }

    /** Returns the first of these programs that is on the PATH. Without any, the test is skipped. */
    static String program(String... names) {
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        Prerequisites.require(found.isPresent(), names[0] + " on the PATH");
        return found.orElseThrow().toString();
    }

    private static List<String> command(Path profile) {
        List<String> command = new ArrayList<>(PIPE);
        command.addAll(List.of(program("chromium", "chromium-browser"), "--user-data-dir=" + profile));
        command.addAll(FLAGS);
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        return command;
    }
}
