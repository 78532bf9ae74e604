package org.shica;

import java.io.Serializable;
import java.util.List;

/**
 * How far one component can be trusted. A figure that was not taken is NaN.
 *
 * @param doubts why it is not sound, the gravest first; the findings with these codes say more
 * @param pValue of the views' agreement on time that the fit has not seen, corrected over components
 * @param heldOutCorrelation of a view's component with the other views' mean on that time, averaged over views
 * @param reliability the share of the source's variance that its estimate captures, on the training data
 */
public record ComponentQuality(
        Verdict verdict, List<Finding.Code> doubts, double pValue, double heldOutCorrelation, double reliability)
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

    /** Copies the list. */
    public ComponentQuality {
        doubts = List.copyOf(doubts);
    }
}
