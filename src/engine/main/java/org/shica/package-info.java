/**
 * Shared ICA: finds the signals that several recordings of one stimulus share.
 *
 * <pre>{@code
 * try (Views views = Views.copyOf(arrays)) {
 *     SharedModel model = Shica.ml().components(10).fit(views);
 *     double[][] sources = model.transform(views);
 * }
 * }</pre>
 *
 * <p>Shapes are given in m views (subjects), p components and n samples. Views, channels, components and samples count
 * from 0. Packages under {@code org.shica.internal} are no part of the API.
 */
@NullMarked
package org.shica;

import org.jspecify.annotations.NullMarked;
