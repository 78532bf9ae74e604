package org.shica.internal.arithmetic.runtime;

import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import org.shica.Progress;
import org.shica.internal.arithmetic.blas.NativeArray;

/** Events for the JDK's flight recorder. Loading an event's class slows a cold start, so it waits for a recorder. */
public final class Events {
    /** A runtime made by jlink may lack the module. */
    private static final boolean AVAILABLE =
            ModuleLayer.boot().findModule("jdk.jfr").isPresent();

    private Events() {}

    /** Work that is timed until it is closed. */
    public interface Timed extends AutoCloseable {
        @Override
        void close();
    }

    /** Begins a stage, or a part of one that has a text. */
    public static Timed stage(Progress.Stage stage, String text) {
        return isOn() ? StageEvent.start(stage, text) : Untimed.INSTANCE;
    }

    /** Begins a pass over rows × samples values. */
    public static Timed pass(String kind, int rows, long samples, boolean single) {
        return isOn() ? PassEvent.start(kind, rows, samples, single) : Untimed.INSTANCE;
    }

    /** Begins a part of the current stage. One without a text is not worth an event. */
    static Timed part(String text) {
        return isOn() && !text.isEmpty() ? StageEvent.start(Stopwatch.current(), text) : Untimed.INSTANCE;
    }

    static void iteration(Progress step) {
        if (isOn()) {
            new IterationEvent(step).close();
        }
    }

    private static boolean isOn() {
        return AVAILABLE && FlightRecorder.isInitialized();
    }

    private enum Untimed implements Timed {
        INSTANCE;

        @Override
        public void close() {}
    }

    @Category("shica")
    @StackTrace(false)
    abstract static class EngineEvent extends Event implements Timed {
        @Label("Native Memory")
        @Description("What all of the engine's matrices in this JVM hold at the event's end")
        @DataAmount
        long nativeBytes;

        @Override
        public void close() {
            nativeBytes = NativeArray.liveBytes();
            commit();
        }
    }

    @Name("org.shica.Stage")
    @Label("Stage")
    static final class StageEvent extends EngineEvent {
        @Label("Stage")
        String stage = "";

        @Label("Text")
        @Description("What a part of the stage does; empty for the whole")
        String text = "";

        static Timed start(Progress.Stage stage, String text) {
            StageEvent event = new StageEvent();
            event.stage = stage.name();
            event.text = text;
            event.begin();
            return event;
        }
    }

    @Name("org.shica.Pass")
    @Label("Pass over the Data")
    static final class PassEvent extends EngineEvent {
        @Label("Kind")
        String kind = "";

        @Label("Rows")
        int rows;

        @Label("Samples")
        long samples;

        @Label("Bytes")
        @Description("The values passed over, in the precision of the arithmetic")
        @DataAmount
        long bytes;

        static Timed start(String kind, int rows, long samples, boolean single) {
            PassEvent event = new PassEvent();
            event.kind = kind;
            event.rows = rows;
            event.samples = samples;
            event.bytes = samples * rows * (single ? Float.BYTES : Double.BYTES);
            event.begin();
            return event;
        }
    }

    @Name("org.shica.Iteration")
    @Label("Iteration of a Solver")
    static final class IterationEvent extends EngineEvent {
        @Label("Stage")
        String stage;

        @Label("Iteration")
        long iteration;

        @Label("Loss")
        double loss;

        @Label("Largest Gradient Entry")
        double gradient;

        IterationEvent(Progress step) {
            stage = step.stage().name();
            iteration = step.done();
            loss = step.loss();
            gradient = step.gradient();
        }
    }
}
