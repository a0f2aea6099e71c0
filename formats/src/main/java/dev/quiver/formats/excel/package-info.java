/** Turns a sheet of an Excel workbook into CSV, which is then read as any other. */
@NullMarked
package dev.quiver.formats.excel;

import org.jspecify.annotations.NullMarked;
