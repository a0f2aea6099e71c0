package dev.quiver.search.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** NGRAM_MATCH: enough of the target's n-grams in the target's order, with any gaps. */
final class NgramMatcher extends SequenceMatcher {
  private record Gram(int slot, TermOccurrences.Occurrence place) {}

  private final int least;

  NgramMatcher(List<TermsMatcher> grams, int least) {
    super(grams, least, MatchListener.Kind.NGRAM);
    this.least = least;
  }

  /** The longest common subsequences that do not overlap. */
  @Override
  List<SequenceMatch> runs(List<List<TermOccurrences.Occurrence>> slots) {
    List<Gram> grams = new ArrayList<>();
    for (int slot = slots.size() - 1; slot >= 0; slot--) {
      for (TermOccurrences.Occurrence place : slots.get(slot)) {
        grams.add(new Gram(slot, place));
      }
    }
    // Within a position the slots fall, so that a rising sequence of slots uses each position once.
    grams.sort(Comparator.comparingInt(gram -> gram.place().position()));
    List<SequenceMatch> runs = new ArrayList<>();
    int longest = scan(grams, slots.size(), Integer.MAX_VALUE, runs);
    if (longest >= least) {
      scan(grams, slots.size(), longest, runs);
    }
    return runs;
  }

  /**
   * Adds a run and starts afresh whenever a rising sequence reaches the goal. Gives the last
   * length.
   */
  private static int scan(List<Gram> grams, int slotCount, int goal, List<SequenceMatch> runs) {
    int[] lastSlots = new int[slotCount];
    int[] starts = new int[slotCount];
    int length = 0;
    int usedPosition = -1;
    for (Gram gram : grams) {
      int place = -1 - Arrays.binarySearch(lastSlots, 0, length, gram.slot());
      if (place >= 0 && gram.place().position() > usedPosition) {
        lastSlots[place] = gram.slot();
        starts[place] = place == 0 ? gram.place().start() : starts[place - 1];
        length = Math.max(length, place + 1);
        if (length == goal) {
          runs.add(new SequenceMatch(starts[place], gram.place().end(), (float) goal / slotCount));
          usedPosition = gram.place().position();
          length = 0;
        }
      }
    }
    return length;
  }
}
