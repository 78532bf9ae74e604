package org.shica.study.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.Views;
import org.shica.formats.OutputFolder;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.FigurePainter;
import org.shica.study.internal.figure.FigureTables;

/** Runs the paper's experiments and judges its claims by the numbers. Immutable: each setter returns a copy. */
public final class Reproduction {
    private static final String MARKDOWN = "claims.md";
    private static final String JSON = "claims.json";
    private static final Map<String, Function<ExperimentPlan, ExperimentResults>> SIMULATIONS = simulations();

    private final ExperimentPlan plan;
    private final List<String> wanted;
    private final Map<String, Views> recordings;

    private Reproduction(ExperimentPlan plan, List<String> wanted, Map<String, Views> recordings) {
        this.plan = plan;
        this.wanted = List.copyOf(wanted);
        this.recordings = recordings;
    }

    /** Returns the form with few seeds and smaller studies. */
    public static Reproduction quick() {
        return new Reproduction(new ExperimentPlan(false, Resources.defaults()), List.of(), Map.of());
    }

    /** Returns the form with the paper's numbers of seeds. */
    public static Reproduction full() {
        return new Reproduction(new ExperimentPlan(true, Resources.defaults()), List.of(), Map.of());
    }

    /** Returns the names of the experiments, in the order in which they run. */
    public static List<String> experiments() {
        List<String> names = new ArrayList<>(SIMULATIONS.keySet());
        names.add(Protocols.RECORDINGS);
        return List.copyOf(names);
    }

    /** Returns the names of the results, for {@link OutputFolder#prepare}. */
    public static String[] results() {
        return new String[] {MARKDOWN, JSON, Figure.FOLDER};
    }

    /** Runs only these {@linkplain #experiments experiments}; none means all. */
    public Reproduction only(List<String> names) {
        for (String name : names) {
            if (!experiments().contains(name)) {
                throw new InvalidInputException("There is no experiment \"" + name + "\". Choose from "
                        + String.join(", ", experiments()) + ".");
            }
        }
        return new Reproduction(plan, names, recordings);
    }

    /**
     * Adds a real study for the experiment "recordings". The caller keeps the views open until the run has ended.
     *
     * @param name labels its claims, and starts the names of its files
     */
    public Reproduction recording(String name, Views views) {
        String stem = name.replaceAll("[^\\p{L}\\p{N}_-]+", "-");
        if (recordings.containsKey(stem) || SIMULATIONS.containsKey(stem)) {
            throw new InvalidInputException(
                    "Two studies are called \"" + stem + "\", so their figures would collide. Rename one.");
        }
        Map<String, Views> more = new LinkedHashMap<>(recordings);
        more.put(stem, views);
        return new Reproduction(plan, wanted, more);
    }

    /** Sets the threads, progress listener and cancellation. */
    public Reproduction resources(Resources resources) {
        return new Reproduction(new ExperimentPlan(plan.full(), resources), wanted, recordings);
    }

    /**
     * Runs the experiments. Writes claims.md, claims.json and, for each figure, NAME.png, NAME.csv and NAME-runs.csv in
     * the sub-folder "figures". The caller commits the folder.
     */
    public List<Claim> run(OutputFolder out) {
        List<ExperimentResults> all = measure();
        List<Figure> figures =
                all.stream().flatMap(findings -> findings.figures().stream()).toList();
        List<Claim> claims =
                all.stream().flatMap(findings -> findings.claims().stream()).toList();
        figures.forEach(figure -> FigureTables.write(figure, out));
        paint(figures, out);
        out.write(MARKDOWN, file -> ClaimTable.writeMarkdown(claims, figures, plan.full(), file));
        ClaimTable.writeJson(claims, plan.full(), out.file(JSON));
        return claims;
    }

    /** A server without fonts cannot draw, which is no reason to lose the numbers. */
    private static void paint(List<Figure> figures, OutputFolder out) {
        try {
            FigurePainter.loadFonts();
        } catch (LinkageError | InternalError | RuntimeException noFonts) {
            System.getLogger(Reproduction.class.getName())
                    .log(
                            System.Logger.Level.WARNING,
                            "The figures were not drawn, since this Java cannot draw text (" + noFonts
                                    + "). Install fontconfig and a font. Their numbers are in the CSV files.");
            return;
        }
        figures.forEach(figure -> out.write(figure.file(".png"), file -> FigurePainter.write(figure, file)));
    }

    private List<ExperimentResults> measure() {
        if (wanted.contains(Protocols.RECORDINGS) && recordings.isEmpty()) {
            throw new InvalidInputException(
                    "The experiment \"recordings\" needs recordings. Name them with option 'data'.");
        }
        // Recordings go first, so that a fault in them shows before the long simulations.
        List<ExperimentResults> real = new ArrayList<>();
        if (runs(Protocols.RECORDINGS)) {
            recordings.forEach((name, views) -> real.add(Protocols.recording(plan, name, views)));
        }
        List<ExperimentResults> all = new ArrayList<>();
        SIMULATIONS.forEach((name, experiment) -> {
            if (runs(name)) {
                all.add(experiment.apply(plan));
            }
        });
        all.addAll(real);
        return all;
    }

    private boolean runs(String name) {
        return wanted.isEmpty() || wanted.contains(name);
    }

    private static Map<String, Function<ExperimentPlan, ExperimentResults>> simulations() {
        Map<String, Function<ExperimentPlan, ExperimentResults>> all = new LinkedHashMap<>();
        all.put(EigenvalueGap.NAME, EigenvalueGap::run);
        all.put(SeparationExperiment.GAUSSIAN, SeparationExperiment::gaussian);
        all.put(SeparationExperiment.LAPLACE, SeparationExperiment::laplace);
        all.put(SeparationExperiment.MIXED, SeparationExperiment::mixed);
        all.put(TimeAgainstAccuracy.NAME, TimeAgainstAccuracy::run);
        all.put(SeparationExperiment.EXPONENT, SeparationExperiment::nonGaussianity);
        all.put(Protocols.FMRI, Protocols::fmri);
        all.put(Protocols.MEG, Protocols::meg);
        all.put(Phantom.NAME, Phantom::run);
        return all;
    }
}
