package dev.quiver.formats.tape;

import dev.quiver.core.value.DocumentWriter;
import java.util.Arrays;

/** Puts the selected paths of documents on a tape, and drops the rest. */
public final class TapeWriter implements DocumentWriter {
  private final Tape tape;

  /** The documents themselves, and then the open arrays and objects. */
  private Level[] levels;

  private int depth;
  private Level level;

  /** How many arrays and objects are open within a value that is dropped. */
  private int droppedDepth;

  private boolean aimed;

  private static final class Level {
    TapeSelection selection;
    KeySequence keys;

    /** What is kept of the next member. */
    TapeSelection next;

    /** Whether it is an object of which only the listed names are kept. */
    boolean listed;

    /** The first member's place if {@link #listed}, and otherwise the tape's mark. */
    int first;

    /** The next member's index among the listed names; negative if it is dropped. */
    int index;

    Level(TapeSelection selection) {
      this.selection = selection;
      keys = selection.keys();
      next = selection;
    }
  }

  public TapeWriter(Tape tape) {
    this.tape = tape;
    level = new Level(tape.selection());
    levels = new Level[] {level};
  }

  /** For a reader that can fill the tape faster by itself, between documents. */
  public Tape tape() {
    return tape;
  }

  /** From now on it takes no documents, but a name and a value for this place among the members. */
  public void aimAt(int member) {
    level.listed = true;
    level.first = member;
    aimed = true;
  }

  @Override
  public void startObject() {
    if (descend()) {
      level.listed = !level.selection.isWhole();
      level.first = level.listed ? tape.openSelected(level.selection) : tape.mark();
      level.keys = level.selection.keys();
      level.next = level.selection;
    }
  }

  @Override
  public void name(String name) {
    if (droppedDepth > 0 || aimed) {
      return;
    }
    if (level.listed) {
      level.index = level.selection.indexOf(name);
      level.next = level.index < 0 ? level.next : level.selection.attribute(level.index);
    } else {
      level.keys = level.keys.then(name);
    }
  }

  @Override
  public void endObject() {
    if (droppedDepth > 0) {
      droppedDepth--;
    } else if (level.listed) {
      ascend(tape.closeSelected(level.selection, level.first));
    } else {
      ascend(tape.closeObject(level.keys, level.first));
    }
  }

  @Override
  public void startArray() {
    if (descend()) {
      level.listed = false;
      level.first = tape.mark();
      level.next = level.selection.elements();
    }
  }

  @Override
  public void endArray() {
    if (droppedDepth > 0) {
      droppedDepth--;
    } else {
      ascend(tape.closeArray(level.first));
    }
  }

  @Override
  public void writeNull() {
    if (isKept()) {
      place(Tape.NULL);
    }
  }

  @Override
  public void writeBoolean(boolean value) {
    if (isKept()) {
      place(tape.addBoolean(value));
    }
  }

  @Override
  public void writeLong(long value) {
    if (isKept()) {
      place(tape.addLong(value));
    }
  }

  @Override
  public void writeDouble(double value) {
    if (isKept()) {
      place(tape.addDouble(value));
    }
  }

  @Override
  public void writeString(byte[] bytes, int start, int end) {
    if (isKept()) {
      place(tape.addString(bytes, start, end));
    }
  }

  /** Within a dropped value, the level is still that of the object which dropped it. */
  private boolean isKept() {
    return level.index >= 0;
  }

  private boolean descend() {
    if (!isKept()) {
      droppedDepth++;
      return false;
    }
    TapeSelection selection = level.next;
    if (++depth == levels.length) {
      levels = Arrays.copyOf(levels, depth + 1);
      levels[depth] = new Level(selection);
    }
    level = levels[depth];
    level.selection = selection;
    level.index = 0;
    return true;
  }

  private void ascend(int node) {
    level = levels[--depth];
    place(node);
  }

  private void place(int node) {
    if (level.listed) {
      tape.setMember(level.first + level.index, node);
    } else if (depth > 0) {
      tape.push(node);
    } else {
      tape.addDocument(node);
    }
  }
}
