package org.shica.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.internal.plan.Phrases;

/**
 * Which of some new recordings is which of a model's views. Their names decide wherever they can, since a shell sorts
 * sub-10 before sub-2; their order decides only where the names say nothing.
 *
 * @param views the model's views to use
 * @param inputs for each of those, its recording's position
 * @param byName whether the names decided
 */
public record ViewMatching(int[] views, int[] inputs, boolean byName) {
    private static final Pattern SUBJECT = Pattern.compile("(?<![A-Za-z0-9])sub-0*([A-Za-z0-9]+)");
    /** The names of arrays and of the slices of one, which are only positions. */
    private static final Pattern ANONYMOUS = Pattern.compile("view \\d+(\\.npy)?|.*\\[\\d+]");

    private static final Pattern WORD = Pattern.compile("\\p{L}+|\\d+");

    /** A word, or a number with the letters that say what it counts. */
    private static final Pattern LABEL =
            Pattern.compile("(?:(?:run|ses|session|part|block|day)[-_]|\\p{L}*)\\d+|\\p{L}+");

    private static final Pattern EXTENSION = Pattern.compile("(\\.[A-Za-z]\\w*)+$");

    /** Matches the given names with the views in {@code from} or, if that is empty, with any. */
    public static ViewMatching of(ModelState model, List<String> given, int[] from) {
        return match(model, given, from, -1);
    }

    public static ViewMatching of(SharedModel model, List<String> given, int... from) {
        return of(FittedModel.stateOf(model), given, from);
    }

    /** Does the same, but lists the views in the order of their recordings, unless {@code from} orders them. */
    public static ViewMatching asGiven(SharedModel model, List<String> given, int... from) {
        ViewMatching found = of(model, given, from);
        if (from.length > 0) {
            return found;
        }
        List<Integer> places = Arrays.stream(found.inputs).boxed().toList();
        int[] inputs = Arrays.stream(found.inputs).sorted().toArray();
        return new ViewMatching(
                Arrays.stream(inputs).map(k -> found.views[places.indexOf(k)]).toArray(), inputs, found.byName);
    }

    public static ViewMatching predicting(SharedModel model, List<String> given, int target, int[] from) {
        return predicting(FittedModel.stateOf(model), given, target, from);
    }

    /** Does the same, but by default takes every view except the target. */
    public static ViewMatching predicting(ModelState model, List<String> given, int target, int[] from) {
        model.view(target);
        return match(model, given, from, target);
    }

    /** Returns some of a model's views, or all if none is named. It refuses repeats, and views that the model lacks. */
    static int[] selected(ModelState model, int[] from) {
        if (Arrays.stream(from).distinct().count() < from.length) {
            throw new InvalidInputException(
                    "A subject is selected twice among " + Arrays.toString(from) + ". Name each subject once.");
        }
        Arrays.stream(from).forEach(model::view);
        return from.length > 0 ? from : IntStream.range(0, model.views().size()).toArray();
    }

    /** Returns for each recording of a study that may have grown its view in the model, or −1 if it is new. */
    public static int[] growing(ModelState model, List<String> given) {
        List<String> known = model.views().stream().map(ViewModel::name).toList();
        List<Integer> inputs = model.views().stream().map(ViewModel::inputIndex).toList();
        return identify(known, given)
                .or(() -> byOwnWords(known, given))
                .orElseGet(() ->
                        IntStream.range(0, given.size()).map(inputs::indexOf).toArray());
    }

    private static ViewMatching match(ModelState model, List<String> given, int[] from, int target) {
        selected(model, from);
        List<String> known = model.views().stream().map(ViewModel::name).toList();
        if (known.stream().noneMatch(ANONYMOUS.asMatchPredicate())
                && given.stream().noneMatch(ANONYMOUS.asMatchPredicate())) {
            // Parts of names are a guess, which does not overrule the caller's word on some files.
            Optional<int[]> identified = given.size() < known.size() && from.length == given.size()
                    ? identify(known, given)
                    : byNames(known, given);
            if (identified.isPresent()) {
                return named(model, given, identified.get(), from, target);
            } else if (from.length == 0 && hasSubjects(known) && hasSubjects(given)) {
                throw unknown(given, known);
            }
        }
        int[] others =
                IntStream.range(0, known.size()).filter(view -> view != target).toArray();
        ViewMatching ordered = inOrder(model, given.size(), from.length > 0 ? from : others);
        identify(namesOnly(known), namesOnly(given)).ifPresent(places -> ordered.requireAgreement(places, given));
        return ordered;
    }

    /** Where only some views have names the order decides, but never against a name. */
    private void requireAgreement(int[] places, List<String> given) {
        for (int k = 0; k < views.length; k++) {
            int named = places[inputs[k]];
            if (named >= 0 && named != views[k]) {
                throw new InvalidInputException(given.get(inputs[k]) + " is subject " + named
                        + " of the model, but stands in the place of subject " + views[k]
                        + ". Some recordings have no names, so give all in the model's order.");
            }
        }
    }

    private static List<String> namesOnly(List<String> names) {
        return names.stream()
                .map(name -> ANONYMOUS.matcher(name).matches() ? "" : name)
                .toList();
    }

    /** Returns for each given name its place among the known ones or -1, by the likeness that places the most. */
    public static Optional<int[]> identify(List<String> known, List<String> given) {
        int[] best = null;
        for (UnaryOperator<String> key : List.<UnaryOperator<String>>of(
                name -> name, ViewMatching::subject, ViewMatching::part, ViewMatching::stem)) {
            int[] places = places(
                    known.stream().map(key).toList(), given.stream().map(key).toList());
            best = count(places) > (best == null ? 0 : count(best)) ? places : best;
        }
        return Optional.ofNullable(best);
    }

    /** Does the same as {@link #identify} and, where that places none, goes by parts of the names. */
    public static Optional<int[]> byNames(List<String> known, List<String> given) {
        return known.isEmpty()
                ? Optional.empty()
                : identify(known, given)
                        .or(() -> given.size() < known.size() ? byLabels(known, given) : byOwnWords(known, given));
    }

    /**
     * Matches a lone recall_s10 with movie_s10, by the labels that tell the known names apart. A name must hold those of
     * just one subject, and no other number of their kind.
     */
    private static Optional<int[]> byLabels(List<String> known, List<String> given) {
        List<Set<String>> own = known.stream().map(ViewMatching::labels).toList();
        Set<String> common = new HashSet<>(own.get(0));
        own.forEach(common::retainAll);
        own.forEach(labels -> labels.removeAll(common));
        int[] places = new int[given.size()];
        for (int k = 0; k < places.length; k++) {
            Set<String> labels = labels(given.get(k));
            labels.removeAll(common);
            int[] fitting = IntStream.range(0, own.size())
                    .filter(i -> !own.get(i).isEmpty() && labels.containsAll(own.get(i)))
                    .toArray();
            if (fitting.length != 1) {
                return Optional.empty();
            }
            places[k] = fitting[0];
            labels.removeAll(own.get(places[k]));
            if (!Collections.disjoint(kinds(labels), kinds(own.get(places[k])))) {
                return Optional.empty();
            }
        }
        boolean distinct = Arrays.stream(places).distinct().count() == places.length;
        return distinct && !(hasSubjects(known) && hasSubjects(given)) ? Optional.of(places) : Optional.empty();
    }

    private static Set<String> labels(String name) {
        return LABEL.matcher(EXTENSION.matcher(name).replaceFirst("").toLowerCase(Locale.ROOT))
                .results()
                .map(label -> label.group().replaceAll("[-_]|(?<!\\d)0+(?=\\d)", ""))
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Returns s# for s10. */
    private static List<String> kinds(Set<String> labels) {
        return labels.stream().map(label -> label.replaceFirst("\\d+", "#")).toList();
    }

    /** Matches s1_test with s1_train, by the words in which a name differs from the others of its own list. */
    private static Optional<int[]> byOwnWords(List<String> known, List<String> given) {
        int[] places = places(ownWords(known), ownWords(given));
        return count(places) == known.size() ? Optional.of(places) : Optional.empty();
    }

    private static ViewMatching named(ModelState model, List<String> given, int[] places, int[] from, int target) {
        List<String> known = model.views().stream().map(ViewModel::name).toList();
        List<String> strangers = IntStream.range(0, places.length)
                .filter(k -> places[k] < 0)
                .mapToObj(given::get)
                .toList();
        if (!strangers.isEmpty()
                && from.length == given.size()
                && IntStream.range(0, from.length).allMatch(k -> places[k] < 0 || places[k] == from[k])) {
            return inOrder(model, given.size(), from);
        }
        // The fit may have skipped some of its inputs, and these are skipped again.
        if (strangers.size() > model.inputViews() - known.size()
                || (!strangers.isEmpty() && count(places) < known.size())) {
            throw unknown(strangers, known);
        }
        int[] views = from.length > 0
                ? from
                : Arrays.stream(places)
                        .filter(view -> view >= 0 && view != target)
                        .sorted()
                        .toArray();
        if (views.length == 0) {
            throw new InvalidInputException(
                    known.get(target) + " is the subject to predict. Give recordings of others.");
        }
        List<Integer> listed = Arrays.stream(places).boxed().toList();
        int[] inputs = Arrays.stream(views).map(listed::indexOf).toArray();
        for (int k = 0; k < views.length; k++) {
            if (inputs[k] < 0) {
                throw new InvalidInputException("Subject " + views[k] + " of the model is " + known.get(views[k])
                        + ", which is not among " + Phrases.listed(given) + ". Give its recording, or leave out option"
                        + " 'views' to match the recordings by their names.");
            }
        }
        return new ViewMatching(views, inputs, true);
    }

    private static ViewMatching inOrder(ModelState model, int given, int[] views) {
        int m = model.views().size();
        if (given != views.length && given != m && given != model.inputViews()) {
            throw new InvalidInputException(given + " recordings were given, but the model has " + m
                    + (views.length < m ? " and " + views.length + " are selected" : "")
                    + ". Give all of the model's subjects in order, or say with option 'views' which ones these"
                    + " are (in Java, from).");
        }
        int[] inputs = IntStream.range(0, views.length)
                .map(k -> given == m
                        ? views[k]
                        : given == views.length ? k : model.view(views[k]).inputIndex())
                .toArray();
        return new ViewMatching(views, inputs, false);
    }

    private static InvalidInputException unknown(List<String> strangers, List<String> known) {
        return new InvalidInputException("The model has no subject for " + Phrases.listed(strangers)
                + ": its subjects are "
                + Phrases.listed(known) + ". Leave out or add a new subject, or say with option 'views' which subject"
                + " each recording is.");
    }

    /** A key that is empty or repeated identifies nothing. */
    private static int[] places(List<String> known, List<String> given) {
        return given.stream()
                .mapToInt(key -> key.isEmpty()
                                || given.indexOf(key) != given.lastIndexOf(key)
                                || known.indexOf(key) != known.lastIndexOf(key)
                        ? -1
                        : known.indexOf(key))
                .toArray();
    }

    private static long count(int[] places) {
        return Arrays.stream(places).filter(place -> place >= 0).count();
    }

    private static boolean hasSubjects(List<String> names) {
        return names.stream().noneMatch(name -> subject(name).isEmpty());
    }

    private static String subject(String name) {
        Matcher label = SUBJECT.matcher(name);
        return label.find() ? label.group(1) : "";
    }

    /** Returns the name of an array within its file. */
    private static String part(String name) {
        return name.endsWith("]") && name.contains("[") ? name.substring(name.lastIndexOf('[')) : "";
    }

    private static String stem(String name) {
        return EXTENSION.matcher(name.replaceFirst("^.*[/\\\\]", "")).replaceFirst("");
    }

    private static List<String> ownWords(List<String> names) {
        List<List<String>> words = new ArrayList<>();
        for (String name : names) {
            words.add(new ArrayList<>(WORD.matcher(name)
                    .results()
                    .map(MatchResult::group)
                    .map(word -> word.replaceFirst("^0+(?=\\d)", ""))
                    .toList()));
        }
        for (String word : List.copyOf(words.get(0))) {
            if (words.stream().allMatch(own -> own.contains(word))) {
                words.forEach(own -> own.remove(word));
            }
        }
        return words.stream().map(own -> String.join(" ", own)).toList();
    }
}
