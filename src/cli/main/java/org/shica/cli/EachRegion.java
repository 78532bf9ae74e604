package org.shica.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shica.Finding;
import org.shica.Option;
import org.shica.Shica;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.study.region.AtlasFits;
import org.shica.study.region.AtlasFits.Row;

/** The work of {@code fit --each-region}, and its summary for the user. */
record EachRegion(Path atlas, OutputOptions output, Console console) {
    /** Returns whether every region was fitted and converged. */
    boolean run(Shica shica, Input input) {
        try (OutputFolder out = output.prepare(AtlasFits.results());
                Study study =
                        input.with(AtlasFits.reading(input.options(), atlas)).open()) {
            AtlasFits fits = new AtlasFits(study, atlas);
            fits.notes().forEach(console::note);
            List<Row> rows = fits.writeTo(out, shica);
            out.commit();
            summarise(rows);
            return rows.stream()
                    .noneMatch(row -> row.error().isPresent() || row.warnings().contains(Finding.Code.NOT_CONVERGED));
        }
    }

    private void summarise(List<Row> rows) {
        List<Row> failed = rows.stream().filter(row -> row.error().isPresent()).toList();
        if (!failed.isEmpty()) {
            console.warn(failed.size() + " of " + rows.size() + " regions could not be fitted. The first, "
                    + failed.get(0).name() + ": " + failed.get(0).error().orElseThrow());
        }
        Map<String, Integer> counts = new TreeMap<>();
        rows.forEach(row -> row.warnings().forEach(code -> counts.merge(Option.format(code), 1, Integer::sum)));
        if (!counts.isEmpty()) {
            List<String> listed = counts.entrySet().stream()
                    .map(count -> count.getKey() + " in " + count.getValue())
                    .toList();
            console.note(
                    "Regions with warnings, which " + AtlasFits.TABLE + " lists: " + String.join(", ", listed) + ".");
        }
        console.summary(
                "Fitted %d regions, of which %d have a shared component, and %d a sound one.",
                rows.size() - failed.size(),
                rows.stream().filter(row -> row.shared() > 0).count(),
                rows.stream().filter(row -> row.sound() > 0).count());
        console.summary("The results are in %s.", output.folder());
    }
}
