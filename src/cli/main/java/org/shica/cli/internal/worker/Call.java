package org.shica.cli.internal.worker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shica.CancelledException;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.signal.HeldView;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.internal.data.SampleRange;

/** One request: its inputs, the files for its results, and the console that speaks to its caller. */
public final class Call {
    private final JsonObject request;
    private final Console console;
    private @Nullable Thread thread;
    private boolean cancelled;

    Call(JsonObject request, Console console) {
        this.request = request;
        this.console = console;
    }

    public JsonObject request() {
        return request;
    }

    public Console console() {
        return console;
    }

    /** Returns one of the files that the caller made for this call. */
    public Path file(String name) {
        return Path.of(request.object("files").string(name));
    }

    public boolean hasFile(String name) {
        return request.object("files").has(name);
    }

    /** Returns a path of the user's, who may have changed directory since the worker started. */
    public Path locate(Path path) {
        return Path.of(request.string("directory")).resolve(path);
    }

    /** Returns a list of whole numbers, or none. */
    public int[] indices(String key) {
        return request.has(key) ? request.integers(key) : new int[0];
    }

    /** Returns the inputs, if all are files or folders. */
    public List<Path> paths() {
        return paths(request);
    }

    /** Returns the options, with the caller's views in place of {@link #paths} if it holds any. */
    public ReadOptions withHeldViews(ReadOptions options) {
        if (!request.has("views")) {
            return options;
        }
        ByteStore memory = new SharedMemory(file("data"));
        List<HeldView> views = new ArrayList<>();
        for (JsonObject view : request.objects("views")) {
            if (view.has("paths")) {
                Study.subjects(paths(view), options)
                        .forEach(subject -> views.add(new HeldView(subject.name(), subject.files(), Map.of())));
            } else {
                views.add(held(view, memory, options));
            }
        }
        return options.with(HeldView.STUDY, views);
    }

    /** Returns views that are each one array of floating-point numbers, of which nothing more is known. */
    public Views bareViews() {
        ByteStore memory = new SharedMemory(file("data"));
        List<ViewSource> sources = new ArrayList<>();
        for (JsonObject view : request.objects("views")) {
            sources.add(
                    new HeldRun(view.objects("runs").get(0), memory, ReadOptions.defaults()).bare(view.string("name")));
        }
        return Views.of(sources);
    }

    /** Returns a study's views, cut to the samples that the caller chose. */
    public Views views(Study study) {
        Views whole = Views.of(study.sources());
        if (!request.has("spans")) {
            return whole;
        } else if (whole.samples() != request.integer("whole_samples")) {
            throw new InvalidInputException("X was counted as " + request.integer("whole_samples")
                    + " samples, but with"
                    + " the estimator's options it has " + whole.samples() + ". Give ByTime the same options for"
                    + " reading.");
        }
        double[] ends = request.numbers("spans");
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < ends.length; i += 2) {
            spans.add(new Span((long) ends[i], (long) ends[i + 1]));
        }
        return Views.of(study.sources().stream()
                .map(source -> SampleRange.of(source, spans))
                .toList());
    }

    <T> T run(Function<Call, T> operation) {
        watch(Thread.currentThread());
        try {
            return operation.apply(this);
        } finally {
            synchronized (this) {
                thread = null;
                Thread.interrupted();
            }
        }
    }

    /** The engine takes an interrupt as a cancellation. */
    synchronized void cancel() {
        cancelled = true;
        if (thread != null) {
            thread.interrupt();
        }
    }

    private synchronized void watch(Thread working) {
        if (cancelled) {
            throw new CancelledException();
        }
        thread = working;
    }

    private HeldView held(JsonObject view, ByteStore memory, ReadOptions options) {
        List<String> files = new ArrayList<>();
        Map<Path, Function<ReadWarnings, Recording>> held = new HashMap<>();
        for (JsonObject run : view.objects("runs")) {
            if (run.has("path")) {
                files.add(locate(Path.of(run.string("path"))).toString());
            } else {
                files.add(run.string("name"));
                held.put(Path.of(run.string("name")), new HeldRun(run, memory, options)::read);
            }
        }
        return new HeldView(view.string("name"), files, held);
    }

    private List<Path> paths(JsonObject holder) {
        return holder.has("paths")
                ? holder.strings("paths").stream()
                        .map(path -> locate(Path.of(path)))
                        .toList()
                : List.of();
    }
}
