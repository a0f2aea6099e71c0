package dev.quiver.store;

import dev.quiver.core.error.AqlException;

/** A row that breaks a rule of its collection, such as a unique index. */
public record ConstraintViolation(int row, AqlException reason) {}
