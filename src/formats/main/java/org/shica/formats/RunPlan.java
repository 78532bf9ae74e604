package org.shica.formats;

import java.util.List;
import java.util.Set;
import org.shica.InvalidInputException;
import org.shica.ViewSource;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.ReadWarnings;

/**
 * The runs of a study by their labels, which say what a subject lacks.
 *
 * @param labels every label that some subject has, in order
 */
record RunPlan(List<String> labels) {
    /** Refuses subjects whose labelled runs differ, unless the options allow missing runs. */
    static RunPlan of(List<Subject> subjects, ReadOptions options) {
        List<Subject> labelled =
                subjects.stream().filter(subject -> !subject.runs().isEmpty()).toList();
        for (Subject subject : labelled) {
            Subject first = labelled.get(0);
            boolean placeable = options.missingRuns() && hasDistinctRuns(first) && hasDistinctRuns(subject);
            if (!subject.runs().equals(first.runs()) && !placeable) {
                throw new InvalidInputException("The runs do not line up: " + first.name() + " has the runs "
                        + first.runs() + ", but " + subject.name() + " has " + subject.runs() + ". Give every subject"
                        + " the same runs, pair them yourself in a table with --runs, or pass --allow-missing to the"
                        + " fit to count a run as missing from a subject who lacks it.");
            }
        }
        return new RunPlan(labelled.stream()
                .flatMap(subject -> subject.runs().stream())
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList());
    }

    /** Returns a view with NaN for each run that its subject lacks, as long as that run is in the other views. */
    ViewSource completed(FileView view, List<FileView> all, ReadWarnings remarks) {
        List<String> own = view.runLabels();
        List<String> lacking =
                labels.stream().filter(label -> !own.contains(label)).toList();
        if (own.isEmpty() || lacking.isEmpty()) {
            return view;
        }
        remarks.warn(view.info().name(), "lacks the runs " + lacking + ", whose samples count as missing.");
        List<Long> lengths = labels.stream()
                .map(label -> length(label, own.contains(label) ? List.of(view) : all))
                .toList();
        return new GappedView(
                view,
                view.info().withRuns(lengths),
                labels.stream().map(own::contains).toList());
    }

    private static long length(String label, List<FileView> views) {
        FileView holder = views.stream()
                .filter(view -> view.runLabels().contains(label))
                .findFirst()
                .orElseThrow();
        return holder.info().runs().get(holder.runLabels().indexOf(label));
    }

    private static boolean hasDistinctRuns(Subject subject) {
        return Set.copyOf(subject.runs()).size() == subject.runs().size();
    }
}
