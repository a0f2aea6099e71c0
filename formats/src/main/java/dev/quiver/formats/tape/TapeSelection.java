package dev.quiver.formats.tape;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.value.SwarBytes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link PathSelection} in the form that one {@link Tape}'s readers look names up in. */
public final class TapeSelection {
  private final boolean whole;
  private final KeySequence keys;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final byte[][] spellings;

  /** The first eight bytes of each name, which mostly decide. */
  private final long[] heads;

  /** A bit for the length of each name, modulo 64, which rules out most others at once. */
  private long lengths;

  private final TapeSelection[] attributes;
  private final TapeSelection elements;

  /** Where nothing is selected of the elements, they get the empty selection; or this, if null. */
  private TapeSelection(PathSelection paths, KeySequence empty, @Nullable TapeSelection nothing) {
    whole = paths.whole();
    int count = whole ? 0 : paths.attributes().size();
    spellings = new byte[count][];
    heads = new long[count];
    attributes = new TapeSelection[count];
    KeySequence sequence = empty;
    if (!whole) {
      for (Map.Entry<String, PathSelection> attribute : paths.attributes().entrySet()) {
        int index = indexes.size();
        indexes.put(attribute.getKey(), index);
        spellings[index] = attribute.getKey().getBytes(UTF_8);
        heads[index] = SwarBytes.at(Arrays.copyOf(spellings[index], Long.BYTES), 0);
        lengths |= 1L << spellings[index].length;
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

  /** As {@link #indexOf(String)}, for bytes that are followed by {@link SwarBytes#PADDING}. */
  public int indexOf(byte[] bytes, int start, int end) {
    int length = end - start;
    if ((lengths & (1L << length)) == 0) {
      return -1;
    }
    long head = SwarBytes.at(bytes, start);
    head &= length < Long.BYTES ? (1L << (Byte.SIZE * length)) - 1 : -1L;
    for (int index = 0; index < heads.length; index++) {
      if (heads[index] == head
          && spellings[index].length == length
          && (length <= Long.BYTES
              || Arrays.equals(spellings[index], 0, length, bytes, start, end))) {
        return index;
      }
    }
    return -1;
  }

  public TapeSelection attribute(int index) {
    return attributes[index];
  }

  public TapeSelection elements() {
    return elements;
  }
}
