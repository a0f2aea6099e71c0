/** Plans loops over views and over hinted inverted indexes. */
@NullMarked
package dev.quiver.frontend.search;

import org.jspecify.annotations.NullMarked;
