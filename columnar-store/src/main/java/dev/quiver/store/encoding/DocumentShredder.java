package dev.quiver.store.encoding;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.block.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the values of documents into buffers by path and type. It allocates nothing for a value,
 * and finds an attribute's buffer by expecting the order of the last document.
 */
abstract class DocumentShredder implements DocumentWriter {
  private final int pathLimit;
  private final ByteWriter discarded = new ByteWriter();
  private final ValueBytes discarding = new ValueBytes(discarded);

  /**
   * The last {@code _id} that a document came with, which is not stored, and that document's row.
   */
  final ByteWriter givenId = new ByteWriter();

  int givenIdAt = -1;
  private final ValueBytes givenIdWriter = new ValueBytes(givenId);

  PathBuffer root = newRoot();
  PathBuffer key = newKey(root);
  @Nullable PathBuffer from;
  @Nullable PathBuffer to;
  int rows;

  /** About how many bytes the buffers hold. */
  long weight;

  private int paths;
  private int depth;

  /** The innermost open array or object. */
  private PathBuffer open = root;

  /** Where the next value goes. Without one, it goes to {@link #overflow} as bytes. */
  private @Nullable PathBuffer target = root;

  private int position;

  /** 1 within an array, where each value takes the next position; else 0. */
  private int step;

  private ValueBytes overflow = discarding;
  private int overflowDepth;

  DocumentShredder(int pathLimit) {
    this.pathLimit = Math.min(pathLimit, Encoding.RESIDUAL_MEMBER - 8);
  }

  /** Called when the document at position {@link #rows} is whole. */
  abstract void endDocument();

  /** Gives the exception to throw for the current document. */
  protected RuntimeException refuse(AqlException reason) {
    return reason;
  }

  /**
   * Empties the buffers. Paths are kept for the next group, unless they left no room for others.
   */
  final void clear() {
    if (paths >= pathLimit) {
      root = newRoot();
      key = newKey(root);
      from = null;
      to = null;
      paths = 0;
      target = root;
    }
    root.truncate(0);
    key.truncate(0);
    rows = 0;
    givenIdAt = -1;
    weight = 0;
  }

  private static PathBuffer newRoot() {
    return new PathBuffer("", null, PathBuffer.UNLISTED, false);
  }

  private static PathBuffer newKey(PathBuffer root) {
    PathBuffer key = new PathBuffer(Names.KEY, root, PathBuffer.UNLISTED, false);
    root.byName.put(Names.KEY, key);
    return key;
  }

  @Override
  public final void startObject() {
    PathBuffer buffer = target;
    if (depth == 0) {
      position = rows;
    }
    descend();
    if (buffer == null) {
      overflowDepth++;
      overflow.startObject();
    } else {
      buffer.openObject(position);
      open = buffer;
      step = 0;
    }
  }

  @Override
  public final void name(String name) {
    if (overflowDepth > 0) {
      overflow.name(name);
      return;
    }
    PathBuffer object = open;
    PathBuffer latest = object.latest;
    PathBuffer buffer = latest == null ? object.first : latest.successor;
    if (buffer == null || !buffer.name.equals(name)) {
      buffer = find(object, name);
      if (buffer == null) {
        target = null;
        return;
      }
    }
    if (buffer.namedAt == position) {
      buffer.truncate(position);
    } else if (buffer.member != PathBuffer.UNLISTED) {
      object.addMember(buffer.member);
    }
    buffer.namedAt = position;
    object.latest = buffer;
    target = buffer;
  }

  /** The buffer for an unexpected attribute, or null after aiming {@link #overflow} for it. */
  private @Nullable PathBuffer find(PathBuffer object, String name) {
    PathBuffer buffer = object.byName.get(name);
    if (buffer == null) {
      boolean top = object == root;
      if (top && name.equals(Names.ID)) {
        givenId.truncate(0);
        givenIdAt = rows;
        overflow = givenIdWriter;
        return null;
      }
      if (top && name.equals(Names.REVISION)) {
        discarded.truncate(0);
        overflow = discarding;
        return null;
      }
      if (paths >= pathLimit && !(top && (name.equals(Names.FROM) || name.equals(Names.TO)))) {
        object.addMember(Encoding.RESIDUAL_MEMBER);
        overflow = new ValueBytes(object.residualBytes);
        overflow.name(name);
        weight += name.length();
        return null;
      }
      buffer = newChild(object, name);
      from = root.byName.get(Names.FROM);
      to = root.byName.get(Names.TO);
    }
    if (object.latest == null) {
      object.first = buffer;
    } else {
      object.latest.successor = buffer;
    }
    return buffer;
  }

  @Override
  public final void endObject() {
    depth--;
    if (overflowDepth > 0) {
      overflowDepth--;
      overflow.endObject();
      return;
    }
    open.closeObject();
    if (depth == 0) {
      target = root;
      endDocument();
    } else {
      ascend();
    }
  }

  @Override
  public final void startArray() {
    PathBuffer buffer = next();
    descend();
    if (buffer == null) {
      overflowDepth++;
      overflow.startArray();
      return;
    }

    buffer.openAt = position;
    open = buffer;
    target = elements(buffer);
    position = buffer.elementCount();
    step = 1;
  }

  @Override
  public final void endArray() {
    depth--;
    if (overflowDepth > 0) {
      overflowDepth--;
      overflow.endArray();
    } else {
      open.arrays.add(open.openAt, position);
      ascend();
    }
  }

  /** The buffer of an object's attribute; null if there is no room for another path. */
  final @Nullable PathBuffer child(PathBuffer object, String name) {
    PathBuffer known = object.byName.get(name);
    return known != null || paths >= pathLimit ? known : newChild(object, name);
  }

  private PathBuffer newChild(PathBuffer object, String name) {
    PathBuffer buffer = new PathBuffer(name, object, object.children.size(), false);
    paths++;
    object.children.add(buffer);
    object.byName.put(name, buffer);
    return buffer;
  }

  final PathBuffer elements(PathBuffer array) {
    if (array.elements == null) {
      array.elements =
          new PathBuffer(CollectionSnapshot.ELEMENTS, array, PathBuffer.UNLISTED, true);
      paths++;
    }
    return array.elements;
  }

  private void descend() {
    weight += Long.BYTES;
    if (++depth > Names.DEPTH_LIMIT) {
      throw refuse(Names.tooDeep());
    }
  }

  /** Returns from the open array or object to the one around it. */
  private void ascend() {
    PathBuffer closed = open;
    step = closed.holdsElements ? 1 : 0;
    position = closed.openAt + step;
    target = closed;
    open = requireNonNull(closed.parent);
  }

  /** The buffer for a value that is not an object. */
  private @Nullable PathBuffer next() {
    if (depth == 0) {
      throw refuse(
          new AqlException(
              ErrorCode.DOCUMENT_TYPE_INVALID,
              "invalid document type: a document must be an object"));
    }
    weight += Long.BYTES;
    return target;
  }

  @Override
  public final void writeNull() {
    if (next() == null) {
      overflow.writeNull();
    }
    position += step;
  }

  @Override
  public final void writeBoolean(boolean value) {
    PathBuffer buffer = next();
    if (buffer == null) {
      overflow.writeBoolean(value);
    } else {
      buffer.booleans.add(position, value ? 1 : 0);
    }
    position += step;
  }

  @Override
  public final void writeLong(long value) {
    PathBuffer buffer = next();
    if (buffer == null) {
      overflow.writeLong(value);
    } else {
      buffer.integers.add(position, value);
    }
    position += step;
  }

  @Override
  public final void writeDouble(double value) {
    PathBuffer buffer = next();
    if (buffer == null) {
      overflow.writeDouble(value);
    } else {
      buffer.doubles.add(position, Double.doubleToRawLongBits(value));
    }
    position += step;
  }

  @Override
  public final void writeString(byte[] bytes, int start, int end) {
    PathBuffer buffer = next();
    if (buffer == null) {
      overflow.writeString(bytes, start, end);
    } else {
      buffer.addString(position, bytes, start, end);
    }
    weight += end - start;
    position += step;
  }
}
