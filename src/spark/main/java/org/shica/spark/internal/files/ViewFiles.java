package org.shica.spark.internal.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.Subject;
import org.shica.formats.ViewDescription;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.fit.backend.RemoteExecutors;

/**
 * Where a task finds one view.
 *
 * @param inputs the whole study's
 * @param alone whether its one subject holds every view
 * @param info what the driver found there
 */
record ViewFiles(int index, Subject subject, List<String> inputs, boolean alone, ReadOptions options, ViewInfo info)
        implements RemoteExecutors.Opener {
    /** Locates each view of a study that was opened from these inputs. */
    static List<ViewFiles> of(Study study, List<Path> inputs, ReadOptions options) {
        Map<String, Subject> subjects = new HashMap<>();
        Study.subjects(inputs, options)
                .forEach(subject -> subjects.put(subject.files().get(0), subject));
        List<String> whole = inputs.stream().map(Path::toString).toList();
        List<ViewSource> sources = study.sources();
        List<ViewFiles> views = new ArrayList<>();
        for (ViewDescription description : study.descriptions()) {
            Subject subject =
                    Objects.requireNonNull(subjects.get(description.files().get(0)));
            views.add(new ViewFiles(
                    views.size(),
                    subject,
                    whole,
                    subjects.size() == 1,
                    study.options(),
                    sources.get(views.size()).info()));
        }
        return views;
    }

    /** Opens this subject's files until the owner closes, and the others' headers only if they decide how it is cut. */
    @Override
    public ViewSource open(Owner owner) {
        return (alone ? Optional.<ViewSource>empty() : find(owner.own(Study.open(subject, options))))
                .or(() ->
                        find(owner.own(Study.open(inputs.stream().map(Path::of).toList(), options))))
                .orElseThrow(
                        () -> new InvalidInputException("An executor does not find " + info + " in " + subject.files()
                                + ", as the driver did. Every machine must see the same files, and they must"
                                + " not change."));
    }

    private Optional<ViewSource> find(Study study) {
        return study.sources().stream()
                .filter(view -> view.info().name().equals(info.name())
                        && view.info().channels() == info.channels()
                        && view.info().timeline().equals(info.timeline()))
                .findFirst();
    }
}
