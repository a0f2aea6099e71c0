package dev.quiver.formats.tape;

import dev.quiver.core.table.PathSelection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link PathSelection} in the form that one {@link Tape}'s readers look names up in. */
public final class TapeSelection {
  private final boolean whole;
  private final KeySequence keys;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final TapeSelection[] attributes;
  private final TapeSelection elements;

  /** Where nothing is selected of the elements, they get the empty selection; or this, if null. */
  private TapeSelection(PathSelection paths, KeySequence empty, @Nullable TapeSelection nothing) {
    whole = paths.whole();
    int count = whole ? 0 : paths.attributes().size();

    attributes = new TapeSelection[count];
    KeySequence sequence = empty;
    if (!whole) {
      for (Map.Entry<String, PathSelection> attribute : paths.attributes().entrySet()) {
        int index = indexes.size();
        indexes.put(attribute.getKey(), index);
        attributes[index] = new TapeSelection(attribute.getValue(), empty, nothing);
        sequence = sequence.then(attribute.getKey());
      }
    }
    keys = sequence;
    elements =
        whole || nothing == null
            ? this
            : paths.elements() == null
                ? nothing
                : new TapeSelection(paths.element(), empty, nothing);
  }

  static TapeSelection of(PathSelection paths, List<KeySequence> sequences) {
    KeySequence empty = new KeySequence(sequences);
    return new TapeSelection(paths, empty, new TapeSelection(PathSelection.NOTHING, empty, null));
  }

  /** Whether all of a value is kept. Then so is all of its members, and no name is listed. */
  public boolean isWhole() {
    return whole;
  }

  /** The listed names. */
  public KeySequence keys() {
    return keys;
  }

  int size() {
    return attributes.length;
  }

  /** The place of a name among the listed ones, or -1. */
  public int indexOf(String name) {
    Integer index = indexes.get(name);
    return index == null ? -1 : index;
  }

  public TapeSelection attribute(int index) {
    return attributes[index];
  }

  public TapeSelection elements() {
    return elements;
  }
}
