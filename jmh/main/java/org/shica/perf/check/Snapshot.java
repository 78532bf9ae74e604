package org.shica.perf.check;

import java.util.List;
import java.util.Optional;
import org.shica.perf.result.Machine;

/** The figures of one build on one machine. A stored baseline is one of these. */
public record Snapshot(Machine machine, List<Figure> figures) {
    Optional<Figure> find(String name) {
        return figures.stream().filter(figure -> figure.name().equals(name)).findFirst();
    }
}
