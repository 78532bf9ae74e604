package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;

class TimelineTest {
    private static final Timeline TWO_RUNS = new Timeline(
            10,
            List.of(new Segment(0, 20, -0.5, "a"), new Segment(1, 20, -0.5, "b")),
            List.of(new Event("late", 30, 0), new Event("early", 2, 0)),
            List.of(new Span(12, 25), new Span(8, 12)));

    @Test
    void aFoldKeepsItsTimesEventsAndGaps() {
        try (Views views = Views.copyOf(new double[1][40])) {
            Timeline rest = views.describedBy(List.of(views.source(0).info().withTimeline(TWO_RUNS)))
                    .excluding(0, 10)
                    .source(0)
                    .info()
                    .timeline();
            assertThat(rest.segments()).containsExactly(new Segment(0, 10, 0.5, "a"), new Segment(1, 20, -0.5, "b"));
            assertThat(rest.events()).containsExactly(new Event("late", 20, 0));
            assertThat(rest.missing()).containsExactly(new Span(0, 15));
        }
    }

    @Test
    void joinedTimelinesKeepTheirRuns() {
        Timeline both = Timeline.join(List.of(TWO_RUNS, TWO_RUNS));
        assertThat(both.runs()).containsExactly(20L, 20L, 20L, 20L);
        assertThat(both.missing()).containsExactly(new Span(8, 25), new Span(48, 65));
        assertThat(both.events()).extracting(Event::onset).containsExactly(2.0, 30.0, 42.0, 70.0);
    }

    @Test
    void declaredGapsNeedNoPermissionButOtherNaNDoes() {
        Random random = new Random(1);
        double[] shared = random.doubles(200).toArray();
        double[][][] data = new double[3][2][200];
        for (double[][] view : data) {
            Arrays.setAll(view[0], t -> shared[t] + 0.1 * random.nextGaussian());
            Arrays.setAll(view[1], t -> random.nextGaussian());
        }
        Arrays.stream(data[0]).forEach(channel -> Arrays.fill(channel, 50, 70, Double.NaN));
        Shica shica = Shica.method("ml").components(1);
        try (Views views = Views.copyOf(data)) {
            double allowed = shica.allowMissing(true).fit(views).diagnostics().negativeLogLikelihood();
            assertThat(shica.fit(declaring(views, 70)).diagnostics().negativeLogLikelihood())
                    .isEqualTo(allowed);
            Views tooFew = declaring(views, 69);
            assertThatThrownBy(() -> shica.fit(tooFew)).hasMessageContaining("NaN at sample 69");
        }
    }

    private static Views declaring(Views views, long to) {
        ViewInfo info = views.source(0).info();
        return views.describedBy(List.of(
                info.withTimeline(info.timeline().alsoMissing(List.of(new Span(50, to)))),
                views.source(1).info(),
                views.source(2).info()));
    }
}
