/** The methods: each turns whitened views into unmixing matrices. */
@NullMarked
package org.shica.internal.method;

import org.jspecify.annotations.NullMarked;
