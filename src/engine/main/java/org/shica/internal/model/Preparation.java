package org.shica.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.shica.Finding;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.Survey;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.data.time.MovedView;

/** Does to recordings what was done to those of a model's fit: it mends, cleans and moves them. */
public enum Preparation {
    /** What the user should know of the recordings is logged. */
    NEW,
    /** The fit has already said that. */
    TRAINING,
    /** A view may lack all of the samples, as it may lack a fold. */
    PART;

    /** Takes a recording of each of the model's views, in order. */
    public List<ViewSource> apply(ModelState state, List<ViewSource> raw, Workers workers) {
        return apply(state, state.views(), raw, workers);
    }

    /** Takes a recording of each of some views. */
    List<ViewSource> apply(ModelState state, List<ViewModel> models, List<ViewSource> raw, Workers workers) {
        Executors stored = new LocalExecutors(raw.stream().map(state::rated).toList(), workers);
        boolean leavesGaps = state.leavesGaps();
        boolean joined =
                state.diagnostics().findings().stream().anyMatch(found -> found.code() == Finding.Code.RUN_BORDERS);
        Optional<Survey> survey =
                Survey.of(stored, state.options(), joined ? Survey.Search.CLOSE : Survey.Search.QUICK);
        survey.ifPresent(found -> found.findings(stored.infos(), leavesGaps).forEach(this::tell));
        List<ViewSource> mended = survey.map(found -> stored.throughEach(
                        i -> found.mending(i, leavesGaps, models.get(i).mean())))
                .orElse(stored)
                .views();
        List<ViewSource> cleaned = this == PART
                ? state.cleaning().applyToPart(mended, workers)
                : state.cleaning().apply(mended, workers);
        OpenView.Rules rules = state.rules(this == PART);
        List<ViewSource> onTime = new ArrayList<>();
        for (ViewSource view : cleaned) {
            double[] late = new double[view.info().runs().size()];
            Arrays.fill(late, models.get(onTime.size()).latency().subject() * rules.stretch(view.info()));
            onTime.add(MovedView.of(view, late, leavesGaps));
        }
        return new Realigned(state, models, rules, workers).of(onTime, this::tell);
    }

    /** New data have no diagnostics, so a finding goes to the log. */
    void tell(Finding finding) {
        if (this == NEW) {
            System.getLogger("org.shica")
                    .log(
                            finding.severity() == Finding.Severity.NOTE
                                    ? System.Logger.Level.INFO
                                    : System.Logger.Level.WARNING,
                            finding.text());
        }
    }
}
