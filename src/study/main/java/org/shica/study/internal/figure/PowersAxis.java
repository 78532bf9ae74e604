package org.shica.study.internal.figure;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** A logarithmic axis with ticks at powers of ten and, where it spans under two of them, at 2 and 5 times those. */
final class PowersAxis extends LogAxis {
    PowersAxis(String label) {
        super(label);
    }

    @Override
    public List<NumberTick> refreshTicks(Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
        TextAnchor anchor = RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
        int[] digits = getUpperBound() < 100 * getLowerBound() ? new int[] {1, 2, 5} : new int[] {1};
        List<NumberTick> ticks = new ArrayList<>();
        for (int power = (int) Math.log10(getLowerBound()) - 1; power <= Math.log10(getUpperBound()); power++) {
            for (int digit : digits) {
                BigDecimal mark = BigDecimal.valueOf(digit, -power);
                String text = power < -2 ? digit + "e" + power : mark.toPlainString();
                if (getRange().contains(mark.doubleValue())) {
                    ticks.add(new NumberTick(TickType.MAJOR, mark.doubleValue(), text, anchor, anchor, 0));
                }
            }
        }
        return ticks;
    }
}
