/** What a back end needs of the engine to fit views whose samples lie on other machines. */
@NullMarked
package org.shica.internal.fit.backend;

import org.jspecify.annotations.NullMarked;
