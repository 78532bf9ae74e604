package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Folders;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.signal.CutOffs;

/**
 * Finds a recording's side files by BIDS's inheritance principle: those in its folder or above it, up to the data
 * set's root, whose entities are all among its own. The nearest comes first, and then the one with more entities.
 */
public final class Sidecars {
    /** The folders of a data type, a session and a subject. */
    private static final int MAX_DEPTH = 3;

    /** The name of such a filter, whose cut-off is the first number among its values. */
    private static final Pattern HIGH_PASS =
            CutOffs.after("(?:(?:high|band).?pass|low.?cut)(?:(?!low.?pass|high.?cut|\\.\\d)[^0-9}])*+");

    /** The SamplingFrequency of a series with one sample for each volume. */
    private static final String AS_VOLUMES = "TR";

    private Sidecars() {}

    /** Returns the side file that applies to a recording, for a suffix and an extension such as "events" and ".tsv". */
    public static Optional<Path> find(Path recording, String suffix, String extension) {
        return all(recording, suffix, extension).stream().findFirst();
    }

    /** Returns a number from the first of the recording's JSON files that states it. */
    public static OptionalDouble number(Path recording, String key) {
        return number(all(recording, BidsName.of(recording).suffix(), ".json"), key);
    }

    /** Returns the seconds between volumes. A series whose SamplingFrequency is "TR" has those of its BOLD run. */
    public static OptionalDouble repetitionTime(Path recording) {
        BidsName own = BidsName.of(recording);
        List<Path> files = new ArrayList<>(all(recording, own.suffix(), ".json"));
        if (files.stream()
                .anyMatch(file -> AS_VOLUMES.equals(Json.read(file).map().get("SamplingFrequency")))) {
            for (Path folder : levels(recording)) {
                Folders.list(
                                folder,
                                name -> name.endsWith("bold.json")
                                        && BidsName.of(name)
                                                .appliesTo(own, Set.of("desc", BidsName.SPACE, "res", "den")))
                        .stream()
                        .sorted(Comparator.comparingInt(file -> -detail(file)))
                        .forEach(files::add);
            }
        }
        return number(files, "RepetitionTime");
    }

    private static OptionalDouble number(List<Path> files, String key) {
        for (Path file : files) {
            JsonObject entries = Json.read(file);
            Object value = entries.map().get(key);
            if (value != null && !value.equals("n/a") && !value.equals(AS_VOLUMES)) {
                return OptionalDouble.of(entries.number(key));
            }
        }
        return OptionalDouble.empty();
    }

    /** Returns the highest cut-off, or 0, among the high-passes in the recording's JSON files. BIDS leaves their names free. */
    public static double highPass(Path recording) {
        return all(recording, BidsName.of(recording).suffix(), ".json").stream()
                .map(Json::read)
                .flatMap(entries -> Stream.of("HardwareFilters", "SoftwareFilters")
                        .map(key -> String.valueOf(entries.map().get(key))))
                .mapToDouble(filters -> CutOffs.highest(HIGH_PASS, filters))
                .max()
                .orElse(0);
    }

    /** Returns the brain mask of a run: the one beside it that differs from it in its description and suffix alone. */
    public static Optional<Path> brainMask(Path recording) {
        BidsName own = BidsName.of(recording);
        return beside(
                recording,
                "mask",
                name -> name.extension().matches("\\.nii(\\.gz)?")
                        && (name.suffix().matches("(bold_)?brainmask")
                                || (name.suffix().equals("mask")
                                        && name.get("desc").matches("(brain)?")))
                        && name.get(BidsName.SPACE).equals(own.get(BidsName.SPACE))
                        && name.appliesTo(own, Set.of("desc")));
    }

    /** Returns a run's table of confounds: fMRIPrep's, or that of the run's own name followed by "_confounds". */
    static Optional<Path> confounds(Path recording) {
        BidsName own = BidsName.of(recording);
        Predicate<BidsName> table = name -> name.extension().matches("\\.(tsv|csv|txt)(\\.gz)?");
        Predicate<BidsName> ofFmriprep = name -> name.suffix().matches("(bold_)?confounds")
                || (name.suffix().matches("timeseries|regressors")
                        && name.get("desc").equals("confounds"));
        BidsName plain = BidsName.of(plainConfounds(recording));
        return beside(
                        recording,
                        "confounds",
                        table.and(name -> name.entities().equals(plain.entities())
                                && name.suffix().equals(plain.suffix())))
                .or(() -> beside(
                        recording,
                        "confounds",
                        table.and(ofFmriprep)
                                .and(name -> name.hasSubject()
                                        && BidsName.sameLabel(name.get(BidsName.RUN), own.get(BidsName.RUN))
                                        && name.appliesTo(own, Set.of("desc")))));
    }

    /** Returns where a user would look for a run's table of confounds. */
    static Path expectedConfounds(Path recording) {
        String name = String.valueOf(recording.getFileName());
        String run = name.replaceFirst("_(hemi-|space-|res-|den-|desc-|bold\\.).*", "");
        return BidsName.of(name).isRecording() && !run.equals(name)
                ? recording.resolveSibling(run + "_desc-confounds_timeseries.tsv")
                : plainConfounds(recording);
    }

    private static Path plainConfounds(Path recording) {
        String name = String.valueOf(recording.getFileName());
        int end = name.length() - BidsName.of(name).extension().length();
        return recording.resolveSibling(name.substring(0, end) + "_confounds.tsv");
    }

    private static List<Path> all(Path recording, String suffix, String extension) {
        BidsName own = BidsName.of(recording);
        List<Path> found = new ArrayList<>();
        for (Path folder : levels(recording)) {
            found.addAll(matching(
                    folder,
                    suffix + extension,
                    name -> name.suffix().equals(suffix)
                            && name.extension().equals(extension)
                            && name.appliesTo(own, Set.of())));
        }
        return found;
    }

    private static Optional<Path> beside(Path recording, String text, Predicate<BidsName> wanted) {
        return matching(recording.resolveSibling(""), text, wanted).stream().findFirst();
    }

    /** Only names that hold {@code text} are parsed, since a folder may be searched for each of its many files. */
    private static List<Path> matching(Path folder, String text, Predicate<BidsName> wanted) {
        List<Path> files = Folders.list(folder, name -> name.contains(text) && wanted.test(BidsName.of(name))).stream()
                .sorted(Comparator.comparingInt(file -> -detail(file)))
                .toList();
        if (files.size() > 1
                && !BidsName.of(files.get(0))
                        .entities()
                        .keySet()
                        .containsAll(BidsName.of(files.get(1)).entities().keySet())) {
            throw new InvalidInputException(files.get(0) + " and " + files.get(1) + " apply to the same recording,"
                    + " and neither is the more specific. Remove or rename one.");
        }
        return files;
    }

    private static int detail(Path file) {
        return BidsName.of(file).entities().size();
    }

    /** Returns the recording's folder and, if that is in its subject's, each one up to the folder above that. */
    private static List<Path> levels(Path recording) {
        String subject = "sub-" + BidsName.of(recording).get(BidsName.SUBJECT);
        List<Path> folders = new ArrayList<>();
        Path folder = recording.toAbsolutePath().normalize().getParent();
        for (; folder != null && folders.size() < MAX_DEPTH; folder = folder.getParent()) {
            folders.add(folder);
            Path root = folder.getParent();
            if (root != null && String.valueOf(folder.getFileName()).equals(subject)) {
                folders.add(root);
                return folders;
            }
        }
        return List.of(recording.resolveSibling(""));
    }
}
