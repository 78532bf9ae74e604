package org.shica.internal.fit;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.plan.Phrases;
import org.shica.internal.reduction.ViewReduction;

/** What a fit says of the samples that the views' timelines declare missing. */
final class DeclaredGaps {
    private DeclaredGaps() {}

    /** Refuses views with gaps on behalf of something that cannot leave samples out. */
    static void refuse(List<ViewInfo> views, String subject, String remedy) {
        for (ViewInfo view : views) {
            if (view.timeline().missingSamples() > 0) {
                throw new InvalidInputException(
                        view.name() + " has " + view.timeline().missingSamples()
                                + " missing samples, which " + subject + " cannot leave out. " + remedy
                                + ", or keep annotated spans with option 'keep-bad-spans'.");
            }
        }
    }

    static Optional<Finding> finding(List<ViewReduction> views) {
        List<ViewReduction> gapped = views.stream()
                .filter(view -> view.info().timeline().missingSamples() > 0)
                .toList();
        List<String> shares = gapped.stream()
                .map(view -> String.format(
                        Locale.ROOT,
                        "%s (%.1f%%)",
                        view.info().name(),
                        100.0
                                * view.info().timeline().missingSamples()
                                / view.info().samples()))
                .toList();
        return gapped.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Finding.Code.BAD_SPANS,
                        "Samples that are marked as bad or were not recorded count as missing in "
                                + Phrases.listed(shares)
                                + ". They keep their places in time, and the other subjects give the sources there.",
                        gapped.stream().map(ViewReduction::inputIndex).toList(),
                        List.of()));
    }
}
