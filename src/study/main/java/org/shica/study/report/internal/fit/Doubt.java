package org.shica.study.report.internal.fit;

import org.shica.study.report.internal.page.Grade;

/** A reason not to trust a component. */
enum Doubt {
    CHANCE(Grade.BAD, "chance level", "Unrelated white noise of this size would agree as well."),
    ONE_VIEW(Grade.BAD, "one subject", "Little is left without the least noisy subject."),
    SLOW(Grade.CAUTION, "may be chance", "Unrelated signals that vary this slowly, such as drifts, can agree as well."),
    MIXED(Grade.CAUTION, "may be a mixture", "A pair that the data cannot tell apart may come out as any blend."),
    UNSTABLE(Grade.CAUTION, "unstable", "The stability under resampling is low."),
    COPIED(Grade.CAUTION, "copies a subject", "One subject's noise went to 0, so the time course is that subject's."),
    NOISY(Grade.CAUTION, "noisy", "The estimated time course is more noise than signal.");

    final Grade grade;
    final String label;
    final String reason;

    Doubt(Grade grade, String label, String reason) {
        this.grade = grade;
        this.label = label;
        this.reason = reason;
    }
}
