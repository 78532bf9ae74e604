package org.shica.study.report.internal.fit;

import java.util.List;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.Average;
import org.shica.study.report.internal.sources.Epochs;
import org.shica.study.report.internal.sources.EvokedResponses;
import org.shica.study.report.internal.sources.TimeAxis;

/**
 * The plots of one component's response over the whole epoch.
 *
 * @param subjects how many the responses are of. With none, they are the shared sources', and have no band.
 */
record EvokedPlots(EvokedResponses responses, int subjects) {
    /** Returns sentences on what is drawn, each after a space. */
    String explanation(boolean delayed) {
        return (subjects > 0
                        ? " A response is the mean of the subjects' own components"
                                + (delayed ? ", each moved by its delay," : ",")
                                + " and its band spans one standard error over subjects to each side. The filters were"
                                + " fitted to these very data, so the bands are no test."
                        : " A response is the shared time course, averaged over its epochs.")
                + (hasDifferences() ? " To test a difference, run shica stats with --contrast." : "");
    }

    /** Returns the end of a caption, which says what the line and the band are. */
    String spread() {
        return subjects > 0 ? " (mean ± SE of " + Words.count(subjects, "subject") + ")" : "";
    }

    boolean hasDifferences() {
        return conditions().size() > 1;
    }

    Plot responses(int component) {
        Plot plot = overEpoch("amplitude (a.u.)");
        for (int c = 0; c < conditions().size(); c++) {
            add(plot, conditions().get(c), c, responses.response(component, c));
        }
        return plot;
    }

    /** Each has the colour of the condition that is taken from the first, and a single one a colour of its own. */
    Plot differences(int component) {
        Plot plot = overEpoch("difference (a.u.)");
        List<String> names = conditions();
        for (int c = 1; c < names.size(); c++) {
            add(
                    plot,
                    names.get(0) + " − " + names.get(c),
                    names.size() == 2 ? 2 : c,
                    responses.difference(component, c));
        }
        return plot;
    }

    private List<String> conditions() {
        List<String> names = responses.epochs().conditions();
        String nameless = names.size() == 1 ? "mean response" : "unnamed";
        return names.stream().map(name -> name.isEmpty() ? nameless : name).toList();
    }

    private Plot overEpoch(String yLabel) {
        Epochs epochs = responses.epochs();
        return new TimeAxis(epochs.timeline())
                .plotFrom(epochs.start(), 1, epochs.samples(), yLabel)
                .origin()
                .linked("epoch")
                .legend();
    }

    private void add(Plot plot, String label, int colour, Average average) {
        plot.add(label, Stroke.LINE, colour, average.mean());
        if (subjects > 0) {
            plot.band(average.shifted(-1), average.shifted(1));
        }
    }
}
