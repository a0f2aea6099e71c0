/** The plan nodes of INSERT, UPDATE, REPLACE, REMOVE and UPSERT. */
@NullMarked
package dev.quiver.frontend.write;

import org.jspecify.annotations.NullMarked;
