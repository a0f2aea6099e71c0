package dev.quiver.search.query;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;

/** PHRASE: terms at given distances from each other. */
final class PhraseMatcher extends SequenceMatcher {
  private final int[] distances;

  /** The slots are by their position in the phrase. */
  PhraseMatcher(NavigableMap<Integer, TermsMatcher> slots) {
    super(List.copyOf(slots.values()), slots.size(), MatchListener.Kind.PHRASE);
    distances = slots.keySet().stream().mapToInt(position -> position - slots.firstKey()).toArray();
  }

  @Override
  List<SequenceMatch> runs(List<List<TermOccurrences.Occurrence>> slots) {
    List<SequenceMatch> runs = new ArrayList<>();
    for (TermOccurrences.Occurrence first : slots.getFirst()) {
      TermOccurrences.Occurrence last = first;
      for (int slot = 1; slot < distances.length && last != null; slot++) {
        last = TermOccurrences.at(slots.get(slot), first.position() + distances[slot]);
      }
      if (last != null) {
        runs.add(new SequenceMatch(first.start(), last.end(), 1));
      }
    }
    return runs;
  }
}
