package dev.quiver.formats.tape;

import dev.quiver.core.value.Shape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The names of an object's members as they were written, repeats included. Sequences form a tree in
 * which each name leads one step on, so objects of one form arrive at the same instance.
 */
public final class KeySequence {
  /** So many of the names that followed are compared one by one; any others are hashed. */
  private static final int COMPARED_SUCCESSORS = 4;

  final int id;
  final int length;

  private final List<KeySequence> all;
  private final @Nullable KeySequence previous;
  private final String name;

  private KeySequence[] firstSuccessors = {};
  private @Nullable Map<String, KeySequence> otherSuccessors;
  private @Nullable Shape shape;
  private int[] places = {};

  /** The empty sequence. It and those that grow from it are added to the list, at their ids. */
  KeySequence(List<KeySequence> all) {
    this(all, null, "");
  }

  private KeySequence(List<KeySequence> all, @Nullable KeySequence previous, String name) {
    this.all = all;
    this.previous = previous;
    this.name = name;

    length = previous == null ? 0 : previous.length + 1;
    id = all.size();
    all.add(this);
  }

  /** This sequence, and then one more name. */
  public KeySequence then(String next) {
    for (KeySequence successor : firstSuccessors) {
      if (successor.name.equals(next)) {
        return successor;
      }
    }
    int known = firstSuccessors.length;
    if (known < COMPARED_SUCCESSORS) {
      firstSuccessors = Arrays.copyOf(firstSuccessors, known + 1);
      firstSuccessors[known] = new KeySequence(all, this, next);
      return firstSuccessors[known];
    }
    if (otherSuccessors == null) {
      otherSuccessors = new HashMap<>();
    }
    return otherSuccessors.computeIfAbsent(next, _ -> new KeySequence(all, this, next));
  }

  /** The distinct names, each where it first stood. */
  Shape shape() {
    if (shape == null) {
      String[] names = new String[length];
      for (KeySequence step = this; step.previous != null; step = step.previous) {
        names[step.length - 1] = step.name;
      }
      Map<String, Integer> last = new LinkedHashMap<>();
      for (int place = 0; place < length; place++) {
        last.put(names[place], place);
      }
      places = new int[last.size()];
      int field = 0;
      for (int place : last.values()) {
        places[field++] = place;
      }
      shape = new Shape(List.copyOf(last.keySet()));
    }
    return shape;
  }

  /** Which member is the value of a field of the {@link #shape}: the last of its name. */
  int place(int field) {
    return places[field];
  }
}
