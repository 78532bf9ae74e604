package org.shica.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ProgressListener;
import org.shica.ResourceException;
import org.shica.Resources;
import org.shica.Views;
import org.shica.cli.internal.bench.Shape;
import org.shica.formats.Layout;
import org.shica.formats.OutputFolder;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.simulation.Simulation;

/**
 * The studies that bench times, which are gone on closing. Either all are in memory, so that only the fit is timed, or
 * all are npy files in the scratch folder, so that a curve has no step.
 */
final class BenchStudies implements AutoCloseable {
    private final Owner owner = new Owner();
    private final @Nullable OutputFolder folder;
    private final ViewWriter writer;

    /** Refuses shapes that the disk has no room for. */
    BenchStudies(List<Shape> shapes, Resources resources, ProgressListener listener) {
        double bytes = shapes.stream().mapToDouble(Shape::bytes).sum();
        writer = new ViewWriter(listener, (long) (bytes / Double.BYTES));
        // A study is made on the heap and then copied, and a fit copies it once more.
        if (resources.maxMemory().isEmpty()
                && 4 * bytes <= (double) Runtime.getRuntime().maxMemory()) {
            folder = null;
            return;
        }
        Shape largest =
                shapes.stream().max(Comparator.comparingDouble(Shape::bytes)).orElseThrow();
        // A fit keeps at most one copy of its study.
        double spilled = new Memory(resources).admits((long) largest.bytes()) ? 0 : largest.bytes();
        File disk = resources.scratch().toFile();
        // Some network file systems report no size at all.
        if (bytes + spilled > disk.getUsableSpace() && disk.getTotalSpace() > 0) {
            throw new ResourceException(
                    "Timing " + largest + (shapes.size() > 1 ? " and the smaller shapes" : "") + " needs "
                            + ByteSize.describe(bytes + spilled) + " of disk for the simulated samples"
                            + (spilled > 0 ? " and the fit's scratch file" : "") + ", but " + disk + " has "
                            + ByteSize.describe((double) disk.getUsableSpace())
                            + " free. Give --scratch a folder on a larger disk, or time a range of fewer samples and"
                            + " follow its slope.",
                    null);
        }
        // Results that are never committed are removed, even after Ctrl-C.
        folder = owner.own(OutputFolder.prepare(resources.scratch(), false));
    }

    Views simulate(Shape shape) {
        Simulation simulation = shape.simulation();
        OutputFolder scratch = folder;
        if (scratch == null) {
            return owner.own(simulation.views());
        }
        List<Path> files = IntStream.range(0, shape.views())
                .mapToObj(view -> scratch.file(shape + "/view-" + view + ".npy"))
                .toList();
        IntStream.range(0, shape.views())
                .parallel()
                .forEach(view -> writer.write(simulation.source(view), files.get(view), false));
        ReadOptions options = ReadOptions.defaults().with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES);
        return Views.of(owner.own(Study.open(files, options)).sources());
    }

    @Override
    public void close() {
        owner.close();
    }
}
