package dev.quiver.formats.input;

import dev.quiver.core.error.AqlException;

/** A value in a sound file that has no AQL form. It breaks its row, and not the file. */
public final class BrokenValueException extends RuntimeException {
  private final AqlException problem;

  public BrokenValueException(AqlException problem) {
    super(problem);
    this.problem = problem;
  }

  public AqlException problem() {
    return problem;
  }
}
