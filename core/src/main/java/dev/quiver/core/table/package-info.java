/**
 * Table sources: rows that a query scans where they lie, in the shape of DataFusion's
 * TableProvider. Internal.
 */
@NullMarked
package dev.quiver.core.table;

import org.jspecify.annotations.NullMarked;
