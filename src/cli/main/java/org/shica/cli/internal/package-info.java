/** What the user sees while a command runs: messages, progress and tables. */
@NullMarked
package org.shica.cli.internal;

import org.jspecify.annotations.NullMarked;
