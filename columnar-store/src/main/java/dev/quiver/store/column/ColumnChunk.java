package dev.quiver.store.column;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.store.block.ByteReader;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.encoding.Encoding;
import dev.quiver.store.encoding.SharedDictionary;
import dev.quiver.store.encoding.ValueBytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A slice that is stored in typed buffers. Its checksums are verified when it is first read. */
final class ColumnChunk implements ColumnSlice {
  static final ColumnChunk EMPTY =
      new ColumnChunk(new TypedPart[0], () -> {}, null, null, 0, new LinkedHashMap<>());

  /** Past this many shapes, as where objects serve as maps, their decoded forms are not kept. */
  private static final int FORM_LIMIT = 4096;

  /** A decoded shape. */
  private record DecodedShape(Shape shape, ColumnChunk[] members) {}

  private final TypedPart[] parts;
  private final @Nullable Supplier<SharedDictionary> dictionarySource;
  private final @Nullable ColumnChunk elements;
  private final int elementCount;
  private final SequencedMap<String, ColumnChunk> children;
  private final List<String> names;
  private final @Nullable TypedPart objectPart;
  private final @Nullable DecodedShape[] forms;
  private final Map<String, IntPredicate> tests = new ConcurrentHashMap<>();
  private volatile @Nullable Runnable verifier;
  private volatile @Nullable SharedDictionary dictionary;
  private volatile Column.@Nullable Bounds bounds;

  ColumnChunk(
      TypedPart[] parts,
      Runnable verifier,
      @Nullable Supplier<SharedDictionary> dictionarySource,
      @Nullable ColumnChunk elements,
      int elementCount,
      SequencedMap<String, ColumnChunk> children) {
    this.parts = parts;
    this.verifier = verifier;
    this.dictionarySource = dictionarySource;
    this.elements = elements;
    this.elementCount = elementCount;
    this.children = children;
    this.names = List.copyOf(children.keySet());
    TypedPart found = null;
    long shapes = 0;
    for (TypedPart part : parts) {
      if (part.data() instanceof PartData.Objects objects) {
        found = part;
        shapes = objects.shapeNumbers().greatest() + 1;
      }
    }
    objectPart = found;
    forms = new DecodedShape[(int) Math.min(shapes, FORM_LIMIT)];
  }

  /** A chunk with a string at every position. */
  static ColumnChunk of(PlainStrings text, int size, Runnable verifier) {
    return new ColumnChunk(
        new TypedPart[] {new TypedPart(PartValidity.all(size), text)},
        verifier,
        null,
        null,
        0,
        EMPTY.children);
  }

  /** The parts, the fullest first, ready to be read. */
  TypedPart[] parts() {
    Runnable pending = verifier;
    if (pending != null) {
      pending.run();
      verifier = null;
    }
    return parts;
  }

  /** The parts, for what their descriptions say; their buffers may not be read. */
  TypedPart[] describedParts() {
    return parts;
  }

  SharedDictionary dictionary() {
    SharedDictionary known = dictionary;
    if (known == null) {
      known = requireNonNull(dictionarySource).get();
      dictionary = known;
    }
    return known;
  }

  ColumnChunk elements() {
    return elements == null ? EMPTY : elements;
  }

  int elementCount() {
    return elementCount;
  }

  Map<String, ColumnChunk> children() {
    return children;
  }

  @Override
  public Value get(int position) {
    for (TypedPart part : parts()) {
      int slot = part.presence().slot(position);
      if (slot >= 0) {
        return value(part.data(), slot, position);
      }
    }
    return Value.NULL;
  }

  Value value(PartData data, int slot, int position) {
    return switch (data) {
      case FrameOfReferenceIntegers integers -> Value.of(integers.get(slot));
      case IndirectIntegers integers -> Value.of(integers.get(slot));
      case PartData.Codes(FrameOfReferenceIntegers codes) -> dictionary().get(codes.getInt(slot));
      case PartData.Scaled scaled -> new DoubleValue(scaled.decode(scaled.digits().get(slot)));
      case PartData.Doubles doubles ->
          new DoubleValue(RawMemory.getDouble(doubles.address() + 8L * slot));
      case PartData.Times times -> times.decode(times.steps().get(slot));
      case PlainStrings text -> Value.of(text.get(slot));
      case PartData.Booleans(long address) -> Value.of(RawMemory.bit(address, slot) != 0);
      case PartData.Objects objects ->
          object(objects, objects.shapeNumbers().getInt(slot), position);
      case PartData.Lists(LinearOffsets offsets) -> {
        int start = offsets.get(slot);
        Value[] values = new Value[offsets.get(slot + 1) - start];
        for (int index = 0; index < values.length; index++) {
          values[index] = elements().get(start + index);
        }
        yield ArrayValue.of(values);
      }
    };
  }

  private Value object(PartData.Objects objects, int shape, int position) {
    ByteReader residual = residual(objects, position);
    if (residual != null) {
      Map<String, Value> attributes = new LinkedHashMap<>();
      for (int member : members(objects, shape)) {
        if (member == Encoding.RESIDUAL_MEMBER) {
          attributes.put(ValueBytes.readName(residual), ValueBytes.read(residual));
        } else {
          attributes.put(names.get(member), child(member).get(position));
        }
      }
      return ObjectValue.of(attributes);
    }
    DecodedShape form = form(objects, shape);
    Value[] values = new Value[form.members().length];
    for (int index = 0; index < values.length; index++) {
      values[index] = form.members()[index].get(position);
    }
    return ObjectValue.of(form.shape(), values);
  }

  /** Objects with a residual differ in names that their shape does not list. */
  @Override
  public int shapeNumber(int position) {
    parts();
    if (objectPart == null
        || !(objectPart.data() instanceof PartData.Objects objects)
        || objects.residual() != null
        || forms.length == FORM_LIMIT) {
      return -1;
    }
    int slot = objectPart.presence().slot(position);
    return slot < 0 ? -1 : objects.shapeNumbers().getInt(slot);
  }

  @Override
  public Shape shape(int position) {
    return form((PartData.Objects) requireNonNull(objectPart).data(), shapeNumber(position))
        .shape();
  }

  private ColumnChunk child(int member) {
    return requireNonNull(children.get(names.get(member)));
  }

  private DecodedShape form(PartData.Objects objects, int shape) {
    DecodedShape form = shape < forms.length ? forms[shape] : null;
    if (form == null) {
      int[] members = members(objects, shape);
      String[] listed = new String[members.length];
      ColumnChunk[] chunks = new ColumnChunk[members.length];
      for (int index = 0; index < members.length; index++) {
        listed[index] = names.get(members[index]);
        chunks[index] = child(members[index]);
      }
      form = new DecodedShape(Shape.of(listed), chunks);
      if (shape < forms.length) {
        forms[shape] = form;
      }
    }
    return form;
  }

  private static int[] members(PartData.Objects objects, int shape) {
    PlainStrings.Plain shapes = objects.shapes();
    long start = shapes.address() + shapes.offsets().get(shape);
    int[] members = new int[shapes.room(shape) / 2];
    WideningLoops.run(start, 2, members, members.length);
    return members;
  }

  private static @Nullable ByteReader residual(PartData.Objects objects, int position) {
    PartData.Residual residual = objects.residual();
    int slot = residual == null ? -1 : residual.presence().slot(position);
    return residual == null || slot < 0 ? null : new ByteReader(residual.bytes().bytes(slot));
  }

  private @Nullable Value residualAttribute(PartData.Objects objects, int position, String name) {
    parts();
    Value found = null;
    ByteReader residual = residual(objects, position);
    while (residual != null && residual.hasMore()) {
      boolean wanted = ValueBytes.readName(residual).equals(name);
      Value value = ValueBytes.read(residual);
      found = wanted ? value : found;
    }
    return found;
  }

  /** Within a group, an attribute is either always in its chunk or always in the residual. */
  @Override
  public ColumnSlice attribute(String name) {
    ColumnChunk child = children.get(name);
    if (child == null
        && objectPart != null
        && objectPart.data() instanceof PartData.Objects objects
        && objects.residual() != null) {
      return position -> requireNonNullElse(residualAttribute(objects, position, name), Value.NULL);
    }
    return child == null ? EMPTY : child;
  }

  @Override
  public IntPredicate having(String name) {
    if (objectPart == null) {
      return _ -> false;
    }
    PartData.Objects objects = (PartData.Objects) objectPart.data();
    if (!children.containsKey(name)) {
      return position ->
          objects.residual() != null && residualAttribute(objects, position, name) != null;
    }
    PartValidity presence = objectPart.presence();
    return tests.computeIfAbsent(
        name,
        _ -> {
          parts();
          int wanted = names.indexOf(name);
          boolean[] byShape = new boolean[(int) objects.shapeNumbers().greatest() + 1];
          for (int shape = 0; shape < byShape.length; shape++) {
            for (int member : members(objects, shape)) {
              byShape[shape] |= member == wanted;
            }
          }
          return position -> {
            int slot = presence.slot(position);
            return slot >= 0 && byShape[objects.shapeNumbers().getInt(slot)];
          };
        });
  }

  Column.@Nullable Bounds bounds() {
    Column.Bounds known = bounds;
    if (known == null) {
      known = ZoneMap.of(this);
      bounds = known;
    }
    return known;
  }
}
