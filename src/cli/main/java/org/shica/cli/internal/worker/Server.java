package org.shica.cli.internal.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.shica.cli.internal.Console;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/**
 * Answers requests, each on a thread of its own, until its input ends. Every message is one line of JSON.
 *
 * <p>The first line out states the {@link #PROTOCOL}. A request has an {@code id} and an {@code operation}, and {@code
 * {"cancel": id}} stops it. Under that id come any number of texts to {@code say}, and then a {@code result} or an
 * {@code error}. Nothing is kept from one request to the next, so the caller may replace the worker at any time.
 */
public final class Server {
    /** pyshica refuses a worker that states another number. */
    private static final int PROTOCOL = 1;

    private static final long PATIENCE_SECONDS = 5;

    /** A heap that has grown beyond this is given back once nothing runs. */
    private static final long MAX_IDLE_HEAP = 256L << 20;

    private final PrintStream out;
    private final Function<Call, Map<String, @Nullable Object>> operations;
    private final Function<Throwable, Map<String, @Nullable Object>> failures;
    private final Map<Long, Call> running = new ConcurrentHashMap<>();

    /** Takes what turns a call into its result, and what turns a failure into its error. */
    public Server(
            PrintStream out,
            Function<Call, Map<String, @Nullable Object>> operations,
            Function<Throwable, Map<String, @Nullable Object>> failures) {
        this.out = out;
        this.operations = operations;
        this.failures = failures;
    }

    /** Returns when the caller has gone, and what it left running has been cancelled and removed. */
    public void serve(InputStream in) {
        ExecutorService threads = Executors.newCachedThreadPool();
        send(Json.object("protocol", PROTOCOL));
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                dispatch(Json.parse(line, "The request"), threads);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            abandon(threads);
        }
    }

    private void dispatch(JsonObject request, ExecutorService threads) {
        if (request.has("cancel")) {
            Call call = running.get(request.integer("cancel"));
            if (call != null) {
                call.cancel();
            }
            return;
        }
        long id = request.integer("id");
        PrintWriter messages = new PrintWriter(new Messages(id), true);
        Console console = new Console(messages, messages, request.bool("terminal"));
        console.keepMentions();
        if (!request.bool("verbose")) {
            console.beQuiet();
        }
        Call call = new Call(request, console);
        running.put(id, call);
        threads.execute(() -> answer(id, call));
    }

    private void answer(long id, Call call) {
        Map<String, @Nullable Object> reply;
        try {
            reply = Json.object("id", id, "result", call.run(operations));
        } catch (RuntimeException | Error failure) {
            reply = Json.object("id", id, "error", failures.apply(failure));
        }
        running.remove(id);
        send(reply);
        if (running.isEmpty() && Runtime.getRuntime().totalMemory() > MAX_IDLE_HEAP) {
            System.gc();
        }
    }

    private void abandon(ExecutorService threads) {
        Call[] left = running.values().toArray(Call[]::new);
        running.values().forEach(Call::cancel);
        threads.shutdown();
        try {
            threads.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException impatient) {
            Thread.currentThread().interrupt();
        }
        for (Call call : left) {
            if (call.request().has("folder")) {
                FileUtils.deleteQuietly(Path.of(call.request().string("folder")).toFile());
            }
        }
    }

    private void send(Map<String, @Nullable Object> message) {
        // Within a string, a line break is escaped.
        byte[] line = (Json.text(message).replace("\n", "") + "\n").getBytes(UTF_8);
        out.write(line, 0, line.length);
        out.flush();
    }

    /** Passes on what a call's console prints. */
    private final class Messages extends StringWriter {
        private final long id;

        Messages(long id) {
            this.id = id;
        }

        @Override
        public void flush() {
            if (!getBuffer().isEmpty()) {
                send(Json.object("id", id, "say", toString()));
                getBuffer().setLength(0);
            }
        }
    }
}
