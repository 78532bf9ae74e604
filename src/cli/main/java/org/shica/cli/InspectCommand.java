package org.shica.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.ViewSummary;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.io.Failures;
import org.shica.internal.plan.Phrases;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Show what is read: shapes, layout, types, rank and flat channels.")
final class InspectCommand extends Subcommand {
    private static final int NAMES_SHOWN = 8;

    @Mixin
    private final InputOptions input = new InputOptions();

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    @Override
    int run(Console console) {
        Resources resources = limits.resources(console);
        try (Study study = input.of(console).openToInspect()) {
            List<ViewSource> views = study.sources();
            List<ViewSummary> summaries =
                    views.stream().map(view -> Shica.inspect(view, resources)).toList();
            Table table =
                    new Table().row("subject", "name", "channels", "samples", "rank", "format", "layout", "types");
            for (int i = 0; i < views.size(); i++) {
                addRow(table, i, views.get(i).info(), study.descriptions().get(i), summaries.get(i));
            }
            console.result("%s", table);
            for (int i = 0; i < views.size(); i++) {
                describeFaults(views.get(i).info(), views.get(0).info(), summaries.get(i), console);
            }
            return ExitStatus.DONE;
        }
    }

    private static void addRow(Table table, int view, ViewInfo info, ViewDescription file, ViewSummary summary) {
        String runs = info.runs().size() > 1 ? " in " + info.runs().size() + " runs" : "";
        String rate =
                Double.isNaN(file.samplingRate()) ? "" : String.format(Locale.ROOT, " at %.4g Hz", file.samplingRate());
        double start = info.timeline().segments().get(0).start();
        table.row(
                view,
                info.name(),
                info.channels(),
                info.samples() + runs + rate,
                summary.rank(),
                file.format() + ", " + file.storedType() + (file.unit().isEmpty() ? "" : ", " + file.unit()),
                file.layout() + (start == 0 ? "" : String.format(Locale.ROOT, " from %.4g s", start)),
                types(info));
    }

    private static String types(ViewInfo info) {
        Map<String, Integer> counts = new TreeMap<>();
        info.channelTypes().forEach(type -> counts.merge(type, 1, Integer::sum));
        return counts.isEmpty()
                ? "-"
                : counts.entrySet().stream()
                        .map(type -> type.getValue() + " " + type.getKey())
                        .collect(Collectors.joining(", "));
    }

    private static void describeFaults(ViewInfo info, ViewInfo first, ViewSummary summary, Console console) {
        Table faults = new Table();
        if (summary.rank() == 0) {
            faults.row("  no signal", "a fit needs --skip-bad-views");
        }
        if (info.samples() != first.samples()) {
            faults.row("  length", "differs from that of " + first.name() + "; a fit needs --align or --window");
        }
        if (!summary.flatChannels().isEmpty()) {
            faults.row("  flat", channels(info, summary.flatChannels()));
        }
        if (!summary.emptyChannels().isEmpty()) {
            faults.row("  all NaN", channels(info, summary.emptyChannels()));
        }
        long declared = info.timeline().missingSamples();
        if (declared > 0) {
            faults.row("  gaps", declared + " samples are marked as bad or were not recorded; a fit leaves them out");
        }
        if (summary.missingSamples() > declared) {
            faults.row(
                    "  missing",
                    (summary.missingSamples() - declared) + " samples with a NaN; a fit needs --allow-missing");
        }
        if (!info.timeline().events().isEmpty()) {
            faults.row("  events", events(info.timeline()));
        }
        if (!faults.toString().isEmpty()) {
            console.result("%n%s%n%s", new Table().row(info.name()), faults);
        }
    }

    /** Returns each kind of event with its first time and its count. */
    private static String events(Timeline timeline) {
        Map<String, List<Timeline.Event>> byName = timeline.events().stream()
                .collect(Collectors.groupingBy(Timeline.Event::name, LinkedHashMap::new, Collectors.toList()));
        return Failures.list(byName.values().stream()
                .map(events -> String.format(
                        Locale.ROOT,
                        "%s at %.3f s%s",
                        Failures.quote(events.get(0).name()),
                        events.get(0).onset() / timeline.samplingRate(),
                        events.size() > 1 ? " (" + events.size() + " in all)" : ""))
                .toList());
    }

    private static String channels(ViewInfo info, List<Integer> channels) {
        return Phrases.listed(channels.stream().map(info::describeChannel).toList(), NAMES_SHOWN);
    }
}
