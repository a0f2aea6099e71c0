/** Decodes Parquet into vectors, and writes it with parquet-java. Internal. */
@NullMarked
package dev.quiver.formats.parquet;

import org.jspecify.annotations.NullMarked;
