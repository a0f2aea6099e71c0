package dev.quiver.store.encoding;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Shape;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.ValueHash;
import dev.quiver.store.block.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one row group holds at one path, until it is encoded. An attribute has the positions of its
 * object; the elements of arrays are numbered afresh. Null and missing values have no entry.
 */
final class PathBuffer {
  /** The member number of an attribute that no shape lists. */
  static final int UNLISTED = -1;

  final String name;
  final @Nullable PathBuffer parent;
  final int member;
  final boolean holdsElements;

  final TypedValues booleans = new TypedValues();
  final TypedValues integers = new TypedValues();
  final TypedValues doubles = new TypedValues();
  final TypedValues strings = new TypedValues();
  final ByteWriter text = new ByteWriter();

  /** Dates or timestamps that came as ticks, all of {@link #timeFormat}. */
  final TypedValues times = new TypedValues();

  TimeFormat timeFormat = TimeFormat.DATE;

  final TypedValues arrays = new TypedValues();
  final TypedValues objects = new TypedValues();
  final TypedValues residuals = new TypedValues();
  final ByteWriter residualBytes = new ByteWriter();
  final List<PathBuffer> children = new ArrayList<>();
  final Map<String, PathBuffer> byName = new HashMap<>();
  @Nullable PathBuffer elements;

  /** Each shape is its attributes' member numbers, two bytes each. */
  StringTable shapes = new StringTable();

  /** The position at which this attribute was last named. */
  int namedAt = -1;

  /** The position of the array or object that is open here. */
  int openAt;

  /**
   * The attribute that came first in the last object here, and the one that came after this one.
   */
  @Nullable PathBuffer first;

  @Nullable PathBuffer successor;

  /** The attribute that the open object named last. */
  @Nullable PathBuffer latest;

  /** The open object's members, written over the last one's, so that a change is noticed. */
  private byte[] members = new byte[16];

  private int memberBytes;
  private int lastMemberBytes = -1;
  private int lastShape;
  private boolean reshaped;

  PathBuffer(String name, @Nullable PathBuffer parent, int member, boolean holdsElements) {
    this.name = name;
    this.parent = parent;
    this.member = member;
    this.holdsElements = holdsElements;
  }

  void addString(int position, byte[] bytes, int start, int end) {
    text.writeBytes(bytes, start, end);
    strings.add(position, text.size());
  }

  void openObject(int position) {
    openAt = position;
    latest = null;
    memberBytes = 0;
    reshaped = false;
  }

  void addMember(int number) {
    int at = memberBytes;
    if (at == members.length) {
      members = Arrays.copyOf(members, 2 * at);
    }
    if (members[at] != (byte) number || members[at + 1] != (byte) (number >>> 8)) {
      members[at] = (byte) number;
      members[at + 1] = (byte) (number >>> 8);
      reshaped = true;
    }
    memberBytes = at + 2;
  }

  /** The number of a shape whose attributes all have their buffers. */
  int shapeNumber(Shape shape) {
    openObject(0);
    shape.names().forEach(each -> addMember(requireNonNull(byName.get(each)).member));
    return openShape();
  }

  private int openShape() {
    if (reshaped || memberBytes != lastMemberBytes) {
      lastShape = shapes.intern(ValueHash.of(members, 0, memberBytes), members, 0, memberBytes);
      lastMemberBytes = memberBytes;
    }
    return lastShape;
  }

  void closeObject() {
    objects.add(openAt, openShape());
    if (residualBytes.size() > 0 && residualBytes.size() > residuals.start(residuals.count)) {
      residuals.add(openAt, residualBytes.size());
    }
  }

  int elementCount() {
    return arrays.start(arrays.count);
  }

  /** Forgets the values from a position on, with all that is in them. */
  void truncate(int position) {
    for (TypedValues entries :
        List.of(booleans, integers, doubles, strings, times, arrays, objects, residuals)) {
      entries.truncate(position);
    }
    text.truncate(strings.start(strings.count));
    residualBytes.truncate(residuals.start(residuals.count));
    namedAt = -1;
    if (position == 0) {
      shapes = new StringTable();
      lastMemberBytes = -1;
    }
    for (PathBuffer child : children) {
      child.truncate(position);
    }
    if (elements != null) {
      elements.truncate(elementCount());
    }
  }
}
