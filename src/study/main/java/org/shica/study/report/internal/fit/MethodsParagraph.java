package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.shica.Diagnostics;
import org.shica.study.report.internal.page.Words;

/** What was done, in sentences to paste into a paper. */
record MethodsParagraph(FitFacts fit) {
    String text() {
        List<String> sentences = new ArrayList<>(List.of(data(), preparation(), method()));
        addOptions(sentences);
        sentences.add(outcome());
        sentences.add(
                fit.modelsNoise()
                        ? "The shared time courses are posterior means."
                        : "The shared time courses are the means of the subjects' components.");
        Map<String, String> backend = fit.diagnostics().backend();
        sentences.add("We used shica " + backend.get("shica") + " on Java " + backend.get("java") + ".");
        return String.join(" ", sentences);
    }

    private String data() {
        return "We analysed the recordings of " + Words.count(fit.views(), "subject") + ", each of "
                + fit.channelRange() + " and " + Words.count(fit.diagnostics().samples(), "sample") + ".";
    }

    private String preparation() {
        String scaling = switch (fit.setting("standardize")) {
            case "channel" -> " and scaled to unit variance";
            case "type" -> " and, where a recording had several sensor types, scaled by type";
            default -> "";
        };
        if (fit.setting("method").equals("srm")) {
            return "Channels were centred" + scaling + ".";
        }
        String reduction = fit.setting("reduce").equals("srm")
                ? "the shared response model (Chen et al., 2015)"
                : "principal component analysis";
        return "Channels were centred" + scaling + ", and each recording was projected on "
                + Words.count(fit.components(), "dimension") + " by " + reduction + ".";
    }

    private String method() {
        String shica = " (Richard et al., NeurIPS 2021), which models each recording as its own linear mixture of"
                + " independent shared components, each with Gaussian noise of its own variance in each subject.";
        String secondOrder = shica + " It solves Multiset CCA, then diagonalises the subjects' covariances jointly";
        String detail = switch (fit.setting("method")) {
            case "ml" -> shica + " " + likelihood();
            case "j" ->
                secondOrder + "; each subject's components were then decorrelated, and their noise"
                        + " variances fitted by maximum likelihood.";
            case "j-published" -> secondOrder + ".";
            case "mvica" -> " (Richard et al., 2020).";
            case "groupica" -> ", an ICA of the leading principal components of the stacked recordings.";
            case "canica" -> " (Varoquaux et al., 2010).";
            case "srm" -> ", the shared response model (Chen et al., 2015).";
            default -> ".";
        };
        return "We estimated " + Words.count(fit.components(), "shared component") + " with " + fit.methodName()
                + detail;
    }

    private String likelihood() {
        return "The likelihood was maximised by "
                + (fit.setting("solver").equals("em") ? "generalised EM" : "preconditioned L-BFGS")
                + " from the ShICA-J solution, with "
                + (fit.setting("density").equals("adaptive")
                        ? "each component's density learned as a Gaussian mixture."
                        : "a fixed super-Gaussian density for the components.");
    }

    private void addOptions(List<String> sentences) {
        if (fit.table("component_test").isPresent()) {
            sentences.add("The number of components was chosen against surrogate data that keep each subject's"
                    + " autocorrelation.");
        }
        boolean chosen = fit.table("shrinkage_scores").isPresent();
        if (chosen || isPositive("shrinkage")) {
            sentences.add("The strength of shrinkage was " + fit.setting("shrinkage")
                    + (chosen ? ", chosen by blocked cross-validation." : "."));
        }
        if (isPositive("restarts") && fit.table("restart_losses").isPresent()) {
            sentences.add("The best of the default start and " + fit.setting("restarts") + " more was kept.");
        }
        if (fit.table("missing_share").isPresent()) {
            sentences.add("Where a subject's samples were missing, the other subjects were used alone.");
        }
        if (fit.table("stability").isPresent()) {
            sentences.add("Stability was scored on " + fit.setting("bootstrap") + " block-bootstrap resamples.");
        }
    }

    private String outcome() {
        Diagnostics diagnostics = fit.diagnostics();
        return "The fit " + (diagnostics.converged() ? "converged" : "had not converged")
                + (diagnostics.iterations() > 0 ? " after " + Words.count(diagnostics.iterations(), "iteration") : "")
                + ".";
    }

    /** A setting is a number here, and only zero has no other digit. */
    private boolean isPositive(String setting) {
        return fit.setting(setting).matches(".*[1-9].*");
    }
}
