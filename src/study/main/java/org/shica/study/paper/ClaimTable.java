package org.shica.study.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.shica.formats.internal.json.Json;
import org.shica.study.internal.figure.Figure;

/** Writes the claims with their verdicts: as JSON for scripts, and with the figures as Markdown for people. */
final class ClaimTable {
    private ClaimTable() {}

    static void writeJson(List<Claim> claims, boolean full, Path file) {
        List<?> entries = claims.stream()
                .map(claim -> Json.object(
                        "experiment",
                        claim.experiment(),
                        "data",
                        claim.data(),
                        "claim",
                        claim.statement(),
                        "rule",
                        claim.rule(),
                        "measured",
                        claim.measured(),
                        "holds",
                        claim.holds()))
                .toList();
        Json.write(file, Json.object("form", full ? "full" : "quick", "claims", entries));
    }

    static void writeMarkdown(List<Claim> claims, List<Figure> figures, boolean full, Path file) throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                "# The paper's claims, measured",
                "",
                (full ? "This is the full form." : "This is the quick form, with few seeds.")
                        + " The paper's own recordings were not used, unless given as data: the column \"data\" says what was.",
                "A method \"separates\" if its median Amari distance is below " + SeparationExperiment.SEPARATED + ".",
                "",
                "| experiment | data | claim | rule | measured | verdict |",
                "|---|---|---|---|---|---|"));
        for (Claim claim : claims) {
            String verdict = claim.holds() ? "holds" : "**does not hold**";
            String data = claim.data().replace("|", "\\|");
            lines.add("| "
                    + String.join(
                            " | ", claim.experiment(), data, claim.statement(), claim.rule(), claim.measured(), verdict)
                    + " |");
        }
        lines.addAll(List.of(
                "", "## Figures", "", "NAME.csv holds what NAME.png draws, and NAME-runs.csv every run behind it."));
        for (Figure figure : figures) {
            lines.addAll(List.of("", "![" + figure.title() + "](<" + figure.file(".png") + ">)"));
        }
        Files.write(file, lines);
    }
}
