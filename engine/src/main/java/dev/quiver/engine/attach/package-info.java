/** Collections that are made of files outside the store, and are read where they lie. Internal. */
@NullMarked
package dev.quiver.engine.attach;

import org.jspecify.annotations.NullMarked;
