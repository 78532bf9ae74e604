package org.shica.internal.reduction.shared;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.RemoteViews;

/** A sweep in which each view is a task for an executor. The common axes are added up there, and sent back to all. */
final class RemoteSweep implements Sweep {
    private final Study study;
    private final List<Matrix> courses;
    private final int common;
    private final boolean single;
    private final Owner owner = new Owner();
    private Executors.Shared<Matrix> axes = () -> new Matrix(0, 0);

    /** Makes a view ready on an executor, until the owner closes. */
    interface Opening extends Serializable {
        SharedView of(ViewSource source, Owner owner, Workers workers);
    }

    /** Views that executors can open, and the layout of what their openings make of them. */
    record Study(RemoteViews views, IntFunction<Opening> openings, ChannelLayout layout) implements Sweep.Views {
        @Override
        public Sweep sweep(List<Matrix> courses, int common, boolean single, Workers workers) {
            return new RemoteSweep(this, courses, common, single);
        }
    }

    /** Work with the sweep of one view alone. */
    private interface Work<T> extends Serializable {
        T apply(AxisSweep sweep);
    }

    private RemoteSweep(Study study, List<Matrix> courses, int common, boolean single) {
        this.study = study;
        this.courses = courses;
        this.common = common;
        this.single = single;
    }

    @Override
    public List<Matrix> images(String stage) {
        if (common > 0) {
            Matrix sum = study.views.sum(
                    i -> task(i, sweep -> sweep.axesOf(0)),
                    (earlier, later) -> {
                        Vectors.addScaled(earlier.data(), 1, later.data());
                        return earlier;
                    },
                    (long) study.layout.places() * common);
            axes = study.views.executors().share(sum, owner);
        }
        Executors.Shared<Matrix> shared = axes;
        return study.views.each(
                i -> task(i, sweep -> sweep.withAxes(shared.get()).imagesOf(0)));
    }

    @Override
    public void onChannels(String stage, IntFunction<Weights> weights, ObjIntConsumer<Matrix[]> result) {
        Executors.Shared<Matrix> shared = axes;
        List<Matrix[]> found = study.views.each(i -> {
            Weights own = weights.apply(i);
            return task(i, sweep -> sweep.withAxes(shared.get()).onChannels(0, own));
        });
        for (int i = 0; i < found.size(); i++) {
            result.accept(found.get(i), i);
        }
    }

    @Override
    public void close() {
        owner.close();
    }

    private <T> RemoteViews.Task<T> task(int view, Work<T> work) {
        Opening opening = study.openings.apply(view);
        ChannelLayout layout = study.layout.only(view);
        Matrix own = courses.get(view);
        int count = common;
        boolean rounded = single;
        return (source, workers) -> {
            try (Owner opened = new Owner()) {
                ChannelBlocks blocks = new ChannelBlocks(List.of(opening.of(source, opened, workers)), layout);
                return work.apply(opened.own(new AxisSweep(blocks, List.of(own), count, rounded, workers)));
            }
        };
    }
}
