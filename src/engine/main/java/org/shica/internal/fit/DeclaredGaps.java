package org.shica.internal.fit;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Spans;
import org.shica.internal.plan.Phrases;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.Overlap;
import org.shica.internal.reduction.whitened.ReducedData;

/** What a fit says of the samples that views lack. */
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

    /** Refuses a design whose declared gaps leave parts with no sample in common. It reads no samples. */
    static void requireLinked(List<ViewInfo> views) {
        // A view that lacks nothing links all.
        if (views.stream().allMatch(view -> view.timeline().missingSamples() > 0)) {
            int samples = Math.toIntExact(views.get(0).samples());
            BitSet[] gaps = views.stream()
                    .map(view -> Spans.bits(view.timeline().missing(), 0, samples))
                    .toArray(BitSet[]::new);
            Overlap.requireLinked(views, new Presence(samples, gaps));
        }
    }

    /** Does the same for all gaps, once the samples have been read, and warns of parts that only a few samples link. */
    static Optional<Finding> weakLinks(List<ViewReduction> views, ReducedData data) {
        if (data.presence().isComplete()) {
            return Optional.empty();
        }
        List<ViewInfo> infos = views.stream().map(ViewReduction::info).toList();
        Overlap.requireLinked(infos, data.presence());
        Overlap overlap = new Overlap(data.presence(), data.views(), data.samples(), data.components());
        List<List<Integer>> parts = overlap.firmParts();
        return parts.size() < 2
                ? Optional.empty()
                : Optional.of(new Finding(
                        Finding.Code.UNLINKED_VIEWS,
                        "The subjects fall into " + parts.size() + " parts with few samples in common: "
                                + Overlap.named(infos, parts)
                                + ". A component may be another source in each part. Add subjects who saw what"
                                + " several parts did, or fit each part alone.",
                        parts.stream()
                                .flatMap(List::stream)
                                .map(i -> views.get(i).inputIndex())
                                .toList(),
                        List.of()));
    }

    /** Takes the views as they were stored. */
    static Optional<Finding> finding(List<ViewInfo> views) {
        List<Integer> gapped = IntStream.range(0, views.size())
                .filter(i -> views.get(i).timeline().missingSamples() > 0)
                .boxed()
                .toList();
        List<String> shares = gapped.stream()
                .map(views::get)
                .map(view -> String.format(
                        Locale.ROOT,
                        "%s (%.1f%%)",
                        view.name(),
                        100.0 * view.timeline().missingSamples() / view.samples()))
                .toList();
        return gapped.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Finding.Code.BAD_SPANS,
                        "Samples that are marked as bad or were not recorded count as missing in "
                                + Phrases.listed(shares)
                                + ". They keep their places in time, and the other subjects give the sources there.",
                        gapped,
                        List.of()));
    }
}
