package org.shica.internal.fit;

import java.util.Optional;
import java.util.function.Consumer;
import org.shica.SourceSink;
import org.shica.internal.model.FittedModel;

/**
 * A fit whose whitened views are still kept.
 *
 * @param remoteSources feeds a sink the training sources, if executors hold the rows that they come from
 */
public record Fitted(FittedModel model, Optional<Consumer<SourceSink>> remoteSources) {}
