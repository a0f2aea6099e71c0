package dev.quiver.formats.csv;

import dev.quiver.formats.input.AttributeNames;

/**
 * The types of the columns of some files, as far as their scans have found them. A column's type is
 * a guess until a survey of all its cells has settled it. Safe for many threads.
 */
public final class KnownColumns {
  private final ColumnSurvey decisions = new ColumnSurvey();
  private AttributeNames settled = AttributeNames.NONE;
  private boolean guessed;

  public synchronized boolean hasGuess() {
    return guessed;
  }

  /** Takes the decisions of a sample, if it is the first. */
  public synchronized void guess(ColumnSurvey sample) {
    if (!guessed) {
      decisions.adopt(sample, name -> !settled.contains(name));
      guessed = true;
    }
  }

  /** Gives a survey the best decisions for these columns, and says whether they are settled. */
  public synchronized boolean prime(ColumnSurvey survey, AttributeNames columns) {
    survey.adopt(decisions, columns::contains);
    return settled.containsAll(columns);
  }

  /** Takes the decisions of a survey that has seen all cells of these columns. */
  public synchronized void settle(ColumnSurvey survey, AttributeNames columns) {
    decisions.adopt(survey, columns::contains);
    settled = settled.union(columns);
  }
}
