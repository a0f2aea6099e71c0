/**
 * The selected paths of one chunk's documents, held flat between a reader that gives rows and a
 * scan that gives columns. Internal.
 */
@NullMarked
package dev.quiver.formats.tape;

import org.jspecify.annotations.NullMarked;
