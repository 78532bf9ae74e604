package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.TestedOn;
import org.shica.ComponentQuality.Verdict;
import org.shica.Finding;
import org.shica.Finding.Code;
import org.shica.SharedModel;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.study.report.internal.page.ComponentCards;
import org.shica.study.report.internal.page.Words;

/** What the console and the report say first of a fit's components: which are shared, and which of those are separate. */
public final class ComponentSummary {
    private static final int MAX_CLAUSES = 4;

    private final List<ComponentQuality> quality;
    private final List<Finding> findings;
    private final boolean counted;

    public ComponentSummary(SharedModel model) {
        quality = model.diagnostics().componentQuality();
        findings = model.diagnostics().findings();
        counted = Methods.of(Settings.of(model.settings())).counts();
    }

    /** Returns a sentence on how many are shared. */
    public String shared() {
        int shared = those(ComponentQuality::shared).size();
        int all = quality.size();
        if (quality.stream().allMatch(one -> one.testedOn() == TestedOn.NOTHING && one.verdict() != Verdict.CHANCE)) {
            return "It was not tested which components are shared.";
        } else if (shared == 0) {
            return "No component is shared.";
        } else if (shared == all) {
            return all == 1 ? "The component is shared." : "All " + all + " components are shared.";
        }
        return shared + " of " + all + " components " + (shared == 1 ? "is" : "are") + " shared.";
    }

    /** Returns a sentence on which are blended with which, if any are. */
    public Optional<String> blends() {
        List<String> clauses = new ArrayList<>();
        Set<Integer> told = new TreeSet<>();
        for (int a : those(one -> one.verdict() != Verdict.CHANCE)) {
            List<Integer> partners = quality.get(a).blendsWith().stream()
                    .filter(b -> !told.contains(b))
                    .toList();
            Set<Integer> circle = circle(a);
            if (told.add(a) && !partners.isEmpty()) {
                boolean mutual = partners.size() > 1
                        && circle.stream().allMatch(b -> circle(b).equals(circle));
                clauses.add(
                        mutual ? listed(List.copyOf(circle)) + " with one another" : a + " with " + listed(partners));
                told.addAll(mutual ? circle : Set.of());
            }
        }
        String rest = clauses.size() > MAX_CLAUSES ? "; and more, which each component's card names" : "";
        return clauses.isEmpty()
                ? Optional.empty()
                : Optional.of("Blended: "
                        + String.join("; ", clauses.stream().limit(MAX_CLAUSES).toList()) + rest + ".");
    }

    /** Returns a sentence on the other doubts about the components that are not chance, if there are any. */
    public Optional<String> doubts() {
        List<String> clauses = quality.stream()
                .filter(one -> one.verdict() != Verdict.CHANCE)
                .flatMap(one -> one.doubts().stream())
                .filter(code -> code != Code.UNSEPARATED_PAIR && code != Code.NOT_CHECKED)
                .distinct()
                .map(code -> Doubts.label(code) + " ("
                        + listed(those(one ->
                                one.verdict() != Verdict.CHANCE && one.doubts().contains(code))) + ")")
                .toList();
        return clauses.isEmpty() ? Optional.empty() : Optional.of("In doubt: " + String.join("; ", clauses) + ".");
    }

    /** Returns "components 4 to 19" if a page folds these away. */
    public Optional<String> unshared() {
        List<Integer> rest = cards(quality.size()).rest();
        return rest.isEmpty() ? Optional.empty() : Optional.of(named(rest));
    }

    /** Returns the layout of a page with so many of the leading components. */
    public ComponentCards cards(int shown) {
        return new ComponentCards(quality, shown);
    }

    /** Returns the quality of a component, unless the model was saved without it. */
    Optional<ComponentQuality> quality(int component) {
        return quality.stream().skip(component).findFirst();
    }

    /** Returns the fit's findings, but for the one on spare components. */
    public List<Finding> findings() {
        return findings.stream().filter(finding -> !isOfSpares(finding)).toList();
    }

    /** Returns whether a finding only says that the fit has more components than it counted. */
    boolean isOfSpares(Finding finding) {
        return finding.code() == Code.CHANCE_AGREEMENT && hasSpares();
    }

    /** A method that counts is asked for more components than are shared, so some at chance are to be expected. */
    boolean hasSpares() {
        return counted && quality.stream().anyMatch(ComponentQuality::shared);
    }

    boolean isSpare(int component) {
        return hasSpares() && quality.get(component).verdict() == Verdict.CHANCE;
    }

    List<Integer> those(Predicate<ComponentQuality> wanted) {
        return IntStream.range(0, quality.size())
                .filter(a -> wanted.test(quality.get(a)))
                .boxed()
                .toList();
    }

    /** Returns "component 3", "components 0 and 2" or "components 4 to 19". */
    static String named(List<Integer> components) {
        return (components.size() == 1 ? "component " : "components ") + listed(components);
    }

    /** Takes rising numbers, and writes four or more in a row as a range. */
    static String listed(List<Integer> components) {
        List<String> parts = new ArrayList<>();
        int first = 0;
        while (first < components.size()) {
            int end = first + 1;
            while (end < components.size() && components.get(end) - components.get(first) == end - first) {
                end++;
            }
            boolean range = end - first > 3;
            parts.add(components.get(first) + (range ? " to " + components.get(end - 1) : ""));
            first = range ? end : first + 1;
        }
        return Words.list(parts);
    }

    private Set<Integer> circle(int component) {
        Set<Integer> circle = new TreeSet<>(quality.get(component).blendsWith());
        circle.add(component);
        return circle;
    }
}
