package dev.quiver.search.query;

import dev.quiver.search.inverted.SegmentSnapshot;

/** A scoring function, in ArangoDB's formula and its single precision. */
sealed interface Scoring {
  /** Scores the matches of one term or sequence. */
  @FunctionalInterface
  interface Formula {
    /** The length is 1 where the field has no norm. */
    float score(int frequency, long length);
  }

  /** How much a term counts that so many of the field's documents have. */
  float rarity(long documents, long withTerm);

  Formula formula(float weight, SegmentSnapshot.Totals field);

  record Bm25(float saturation, float lengthShare) implements Scoring {
    @Override
    public float rarity(long documents, long withTerm) {
      return (float)
          Math.log1p(((double) (documents - withTerm) + 0.5) / ((double) withTerm + 0.5));
    }

    @Override
    public Formula formula(float weight, SegmentSnapshot.Totals field) {
      float most = weight * (saturation + 1);
      float constant = saturation - saturation * lengthShare;
      float perToken =
          saturation * lengthShare / ((float) field.tokens() / (float) field.documents());
      return (frequency, length) ->
          most - most / (1 + (float) frequency / (constant + perToken * (float) length));
    }
  }

  record TfIdf(boolean normalized) implements Scoring {
    @Override
    public float rarity(long documents, long withTerm) {
      return (float) Math.log1p(((double) documents + 1) / ((double) withTerm + 1));
    }

    @Override
    public Formula formula(float weight, SegmentSnapshot.Totals field) {
      return (frequency, length) ->
          (float) Math.sqrt(frequency)
              * weight
              / (normalized ? (float) Math.sqrt((double) length) : 1);
    }
  }
}
