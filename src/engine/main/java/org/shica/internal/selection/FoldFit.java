package org.shica.internal.selection;

import java.util.List;
import org.shica.internal.method.Estimate;
import org.shica.internal.reduce.ViewReduction;

/** What was learned from the training part of one fold. */
public record FoldFit(List<ViewReduction> views, Estimate estimate, ShrunkMaps maps) {}
