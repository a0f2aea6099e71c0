/** Plans the scans of collections that lie in files: which columns to read, and when. Internal. */
@NullMarked
package dev.quiver.frontend.table;

import org.jspecify.annotations.NullMarked;
