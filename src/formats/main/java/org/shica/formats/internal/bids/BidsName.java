package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.formats.internal.io.NaturalOrder;

/**
 * A file's name, read as BIDS writes it: {@code sub-01_task-film_bold.nii.gz}. Any name can be read so.
 *
 * @param entities the label of each key, in the name's order
 * @param suffix the parts that are no entities, joined by underscores
 * @param extension from the first dot on
 */
public record BidsName(Map<String, String> entities, String suffix, String extension) {
    public static final String SUBJECT = "sub";
    public static final String SESSION = "ses";
    public static final String TASK = "task";
    public static final String RUN = "run";
    public static final String SPACE = "space";
    public static final String SUFFIX = "suffix";
    public static final String EXTENSION = "extension";

    private static final Pattern ENTITY = Pattern.compile("([a-z]+)-(.+)");
    /** The extension is the dotted words at the end, so that a label may hold a number such as 0.5. */
    private static final Pattern NAME = Pattern.compile("(?s)(.*?)((?:\\.(?:[A-Za-z][A-Za-z0-9]*|1[dD]))*)");

    private static final Set<String> RECORDING_SUFFIXES =
            Set.of("bold", "cbv", "eeg", "ieeg", "meg", "nirs", "timeseries", "raw", "epo", "ave", "bold_preproc");
    private static final Set<String> INDIVIDUAL_SPACES =
            Set.of("T1w", "T2w", "anat", "individual", "native", "fsnative", "func", "boldref", "orig", "scanner");

    public static BidsName of(Path file) {
        return of(String.valueOf(file.getFileName()));
    }

    /** Takes a name, perhaps with folders before it. */
    public static BidsName of(String path) {
        Matcher name = NAME.matcher(path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1));
        if (!name.matches()) {
            throw new AssertionError(path);
        }
        Map<String, String> entities = new LinkedHashMap<>();
        List<String> words = new ArrayList<>();
        for (String part : name.group(1).split("_", -1)) {
            Matcher entity = ENTITY.matcher(part);
            if (!entity.matches() || entities.putIfAbsent(entity.group(1), entity.group(2)) != null) {
                words.add(part);
            }
        }
        return new BidsName(Collections.unmodifiableMap(entities), String.join("_", words), name.group(2));
    }

    /** Returns whether two labels are the same, as "01" and "1" are. */
    public static boolean sameLabel(String one, String other) {
        return NaturalOrder.withoutZeros(one).equals(NaturalOrder.withoutZeros(other));
    }

    /** Returns an entity's label, the {@link #SUFFIX} or the {@link #EXTENSION}; empty if the name has none. */
    public String get(String key) {
        return switch (key) {
            case SUFFIX -> suffix;
            case EXTENSION -> extension.replaceFirst("^\\.", "");
            default -> entities.getOrDefault(key, "");
        };
    }

    public boolean hasSubject() {
        return entities.containsKey(SUBJECT);
    }

    /** Returns whether the suffix is that of a subject's brain signals. */
    public boolean isRecording() {
        return hasSubject()
                && RECORDING_SUFFIXES.contains(suffix)
                && !get("desc").equals("confounds")
                && !get(SUBJECT).equals("emptyroom")
                && !Set.of("calibration", "crosstalk").contains(get("acq"));
    }

    /** Returns whether the space is a subject's own, in which equal coordinates are not equal places. */
    public boolean inIndividualSpace() {
        return INDIVIDUAL_SPACES.contains(get(SPACE));
    }

    /** Returns whether a recording has each of this name's entities but {@code ignored}, with the same label. */
    boolean appliesTo(BidsName recording, Set<String> ignored) {
        return entities.keySet().stream()
                .allMatch(key -> ignored.contains(key) || sameLabel(get(key), recording.get(key)));
    }
}
