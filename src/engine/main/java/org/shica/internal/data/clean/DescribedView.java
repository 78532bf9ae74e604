package org.shica.internal.data.clean;

import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.data.DerivedView;

/** A view's own samples under another description. */
public record DescribedView(ViewSource source, ViewInfo info) implements DerivedView {}
