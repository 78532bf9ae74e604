package org.shica;

import java.io.Serializable;
import java.util.List;

/**
 * How far one component can be trusted. A figure that was not taken is NaN.
 *
 * @param doubts why it is not sound, the gravest first; the findings with these codes say more
 * @param pValue of the views' agreement, corrected over components and over the two tests
 * @param heldOutCorrelation of a view's component with the other views' mean on time that the fit has not seen, averaged over views
 * @param reliability the share of the source's variance that its estimate captures, on the training data
 * @param testedOn the test that gave the p-value
 * @param blendsWith the components that the data cannot tell it from
 */
public record ComponentQuality(
        Verdict verdict,
        List<Finding.Code> doubts,
        double pValue,
        double heldOutCorrelation,
        double reliability,
        TestedOn testedOn,
        List<Integer> blendsWith)
        implements Serializable {
    /** The judgement in a word. */
    public enum Verdict {
        /** The views agree on it beyond chance, and no fault was found. */
        SOUND,
        /** It may be shared, but there is a reason to doubt it. */
        DOUBTFUL,
        /** Views that share nothing would agree as well. */
        CHANCE
    }

    /** The two tests of whether a component is shared. */
    public enum TestedOn {
        /** The views agree on it in time that the fit has not seen. */
        TIME,
        /** The views agree on it more than they would with their signs drawn at random. */
        SUBJECTS,
        /** Neither test ran, or neither could tell. */
        NOTHING
    }

    /** Returns whether it passed a test. It may still be blended with others, or be an artefact. */
    public boolean shared() {
        return testedOn != TestedOn.NOTHING && verdict != Verdict.CHANCE;
    }

    /** Copies the lists. */
    public ComponentQuality {
        blendsWith = List.copyOf(blendsWith);
        doubts = List.copyOf(doubts);
    }
}
