package org.shica;

import java.io.Serializable;

/**
 * How much one view has in common with the others.
 *
 * @param shared the part of its shared components' variance that the other views predict, from 0 to 1
 * @param suspect whether that is far less than the median view's
 */
public record ViewQuality(double shared, boolean suspect) implements Serializable {}
