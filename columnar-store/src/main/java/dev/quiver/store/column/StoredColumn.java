package dev.quiver.store.column;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Column.Bounds;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.block.RefCounted;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.encoding.SharedDictionary;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One path across a collection's row groups. It picks the cheapest way to read each batch. */
@SuppressWarnings("NullableOptional") // Null is not known yet, and empty is known to be absent.
public final class StoredColumn implements Column {
  /** Fewer rows than this do not justify looking at every group to set up a {@link FlatGather}. */
  private static final int GATHER_THRESHOLD = 32;

  /** Fewer reads of boxed values take too little time to matter. */
  private static final int LEAST_BOXED_READS = 4096;

  private static final int[] NO_ROWS = {};

  private enum Role {
    DOCUMENTS,
    KEYS,
    VALUES
  }

  private final RefCounted owner;
  private final RowIdSpace space;
  private final IntFunction<ColumnSlice> source;
  private final Role role;
  private @Nullable String collection;
  private final @Nullable ColumnSlice[] slices;
  private final Map<String, StoredColumn> attributes = new ConcurrentHashMap<>();
  private volatile SharedDictionary.@Nullable View dictionary;
  private volatile @Nullable Optional<StoredColumn> elements;
  private volatile @Nullable Optional<FlatGather> gather;
  private volatile SoftReference<@Nullable TypedCopy> typedCopy = new SoftReference<>(null);

  /** Threads may lose each other's counts, which only delays the copy. */
  private long boxedReads;

  private record TypedCopy(int group, Vector values) {}

  private StoredColumn(
      RefCounted owner, RowIdSpace space, IntFunction<ColumnSlice> source, Role role) {
    this.owner = owner;
    this.space = space;
    this.source = source;
    this.role = role;
    this.slices = new ColumnSlice[space.firstRows().length];
  }

  /**
   * The documents of sealed groups and, after them, of a write buffer. The owner holds the blocks.
   */
  public static StoredColumn of(
      RefCounted owner,
      int shift,
      List<SealedRowGroup> groups,
      ColumnSlice writeBuffer,
      SystemAttributes headers) {
    int[] sizes = new int[groups.size() + 1];
    Arrays.fill(sizes, 1);
    RowIdSpace space = RowIdSpace.of(shift, sizes);
    if (space == null) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "a collection cannot have more than " + (groups.size() - 1) + " row groups");
    }
    StoredColumn documents =
        new StoredColumn(
            owner,
            space,
            group ->
                group < groups.size() ? new DocumentSlice(groups.get(group), headers) : writeBuffer,
            Role.DOCUMENTS);
    documents.collection = headers.prefix().substring(0, headers.prefix().length() - 1);
    return documents;
  }

  @Override
  public @Nullable String collection() {
    return collection;
  }

  RowIdSpace space() {
    return space;
  }

  int groupCount() {
    return slices.length;
  }

  /** Slices have only final or volatile state, so threads may race to make them. */
  ColumnSlice slice(int group) {
    ColumnSlice slice = slices[group];
    if (slice == null) {
      slice = source.apply(group);
      slices[group] = slice;
    }
    return slice;
  }

  ColumnChunk chunkOrEmpty(int group) {
    return slice(group) instanceof ColumnChunk chunk ? chunk : ColumnChunk.EMPTY;
  }

  /** One dictionary for all of this column's groups, however the shared one grows later. */
  Dictionary dictionary(ColumnChunk coded) {
    SharedDictionary.View known = dictionary;
    if (known == null) {
      synchronized (this) {
        known = dictionary == null ? coded.dictionary().view() : dictionary;
        dictionary = known;
      }
    }
    return known.get();
  }

  /** The elements of the arrays in chunks; absent if there are too many to number. */
  @Nullable StoredColumn elements() {
    Optional<StoredColumn> known = elements;
    if (known == null) {
      synchronized (this) {
        known = elements;
        if (known == null) {
          int[] sizes = new int[slices.length];
          Arrays.setAll(sizes, group -> chunkOrEmpty(group).elementCount());
          known =
              Optional.ofNullable(RowIdSpace.of(space.shift(), sizes))
                  .map(
                      numbered ->
                          new StoredColumn(
                              owner,
                              numbered,
                              group -> chunkOrEmpty(group).elements(),
                              Role.VALUES));
          elements = known;
        }
      }
    }
    return known.orElse(null);
  }

  @Override
  public boolean isIdentity() {
    return role != Role.VALUES;
  }

  @Override
  public Value get(int row) {
    owner.checkHeld();
    int group = space.group(row);
    return slice(group).get(row - space.firstRows()[group]);
  }

  @Override
  public StoredColumn attribute(String name) {
    StoredColumn known = attributes.get(name);
    return known != null
        ? known
        : attributes.computeIfAbsent(
            name,
            _ ->
                new StoredColumn(
                    owner,
                    space,
                    group -> slice(group).attribute(name),
                    role == Role.DOCUMENTS && (name.equals(Names.KEY) || name.equals(Names.ID))
                        ? Role.KEYS
                        : Role.VALUES));
  }

  @Override
  public Vector read(ReferenceVector rows, Scratch scratch) {
    owner.checkHeld();
    int count = rows.size();
    if (role == Role.DOCUMENTS) {
      return rows;
    }
    if (count == 0) {
      return Constant.NULL.repeat(0);
    }
    int[] ids = rows.rows();
    int group = ids[0] < 0 ? -1 : space.group(ids[0]);
    if (group >= 0 && isWithin(rows, group)) {
      return slice(group) instanceof ColumnChunk chunk
          ? new ColumnChunkReader(this, chunk, group, scratch).read(rows, 0)
          : readBoxed(rows, group, scratch);
    }
    Optional<FlatGather> flat = gather;
    if (flat == null && count >= GATHER_THRESHOLD) {
      flat = Optional.ofNullable(FlatGather.of(this));
      gather = flat;
    }
    return flat != null && flat.isPresent()
        ? flat.get().read(rows, scratch)
        : ScatteredReader.read(this, rows, scratch);
  }

  /**
   * Reads rows of a slice that holds boxed values, as the write buffer does. Once its rows have
   * been read four times over, as for the small side of a join, they are kept in typed form.
   */
  private Vector readBoxed(ReferenceVector rows, int group, Scratch scratch) {
    int first = space.firstRows()[group];
    int count = rows.size();
    int[] positions = scratch.ints(count);
    int size = 0;
    for (int index = 0; index < count; index++) {
      positions[index] = rows.rows()[index] - first;
      size = Math.max(size, positions[index] + 1);
    }
    TypedCopy copy = typedCopy.get();
    if (copy == null || copy.group() != group || copy.values().size() < size) {
      boxedReads += count;
      if (boxedReads < Math.max(LEAST_BOXED_READS, 4L * size)) {
        return ScatteredReader.read(this, rows, scratch);
      }
      boxedReads = 0;
      Vector values =
          ScatteredReader.read(
              this,
              new ReferenceVector(this, Gather.sequence(first, size, Scratch.HEAP), true, size),
              Scratch.HEAP);
      copy =
          new TypedCopy(
              group,
              values instanceof StringVector ? Vectors.coded(Vectors.toList(values)) : values);
      typedCopy = new SoftReference<>(copy);
    }
    return copy.values().take(positions, count, scratch);
  }

  @Override
  public @Nullable Shapes shapes(ReferenceVector objects, Scratch scratch) {
    owner.checkHeld();
    return new ShapeReader(this).read(objects, scratch);
  }

  private boolean isWithin(ReferenceVector rows, int group) {
    int[] ids = rows.rows();
    int count = rows.size();
    int first = space.firstRows()[group];
    int last = group + 1 < slices.length ? space.firstRows()[group + 1] - 1 : Integer.MAX_VALUE - 1;
    if (ids[count - 1] < first || ids[count - 1] > last) {
      return false;
    }
    return rows.consecutive() || rows.liesWithin(first, last);
  }

  @Override
  public BooleanVector has(String name, ReferenceVector rows, Scratch scratch) {
    owner.checkHeld();
    long[] bits = scratch.bitmap(rows.size());
    IntPredicate test = _ -> false;
    int current = -1;
    for (int index = 0; index < rows.size(); index++) {
      int row = rows.rows()[index];
      if (row >= 0) {
        int group = space.group(row);
        if (group != current) {
          current = group;
          test = slice(group).having(name);
        }
        bits[index >>> 6] |= (test.test(row - space.firstRows()[group]) ? 1L : 0) << index;
      }
    }
    return new BooleanVector(bits, null, rows.size());
  }

  @Override
  public @Nullable Packed packed(int firstRow, int count) {
    owner.checkHeld();
    int group = space.group(firstRow);
    ColumnChunk chunk = chunkOrEmpty(group);
    TypedPart[] parts = chunk.parts();
    int first = firstRow - space.firstRows()[group];
    if (parts.length != 1
        || parts[0].presence().isSparse()
        || first + count > parts[0].presence().size()) {
      return null;
    }
    if (parts[0].data() instanceof PartData.Codes(FrameOfReferenceIntegers codes)) {
      return new Packed.Codes(codes.slice(first, count), codes.width(), dictionary(chunk));
    }
    return parts[0].presence().isFull() ? numbers(parts[0].data(), first, count) : null;
  }

  @Override
  public @Nullable PackedWithValidity packedWithValidity(int firstRow, int count, Scratch scratch) {
    owner.checkHeld();
    int group = space.group(firstRow);
    TypedPart[] parts = chunkOrEmpty(group).parts();
    int first = firstRow - space.firstRows()[group];
    PartValidity presence = parts.length == 0 ? null : parts[0].presence();
    if (presence == null
        || presence.isSparse()
        || presence.isFull()
        || first + count > presence.size()) {
      return null;
    }
    Packed numbers = numbers(parts[0].data(), first, count);
    return numbers == null
        ? null
        : new PackedWithValidity(
            numbers,
            WideningLoops.bits(
                presence.address(), new SlotSelection(true, NO_ROWS, first, count), scratch),
            parts.length == 1);
  }

  @Override
  public @Nullable PackedWithExceptions packedWithExceptions(
      int firstRow, int count, Scratch scratch) {
    owner.checkHeld();
    int group = space.group(firstRow);
    ColumnChunk chunk = chunkOrEmpty(group);
    TypedPart[] parts = chunk.parts();
    int first = firstRow - space.firstRows()[group];
    if (parts.length != 2
        || !parts[1].presence().isSparse()
        || !parts[1].presence().complements(parts[0].presence())
        || first + count > parts[0].presence().size()
        || !(numbers(parts[0].data(), first, count) instanceof Packed numbers)) {
      return null;
    }
    SlotSelection slots = parts[1].presence().slotsWithin(first, count);
    int[] places = parts[1].presence().positions(slots, -first, scratch);
    return new PackedWithExceptions(
        numbers,
        places,
        new ColumnChunkReader(this, chunk, group, scratch).listed(parts[1], slots));
  }

  private static @Nullable Packed numbers(PartData data, int first, int count) {
    return switch (data) {
      case FrameOfReferenceIntegers integers when integers.width() > 0 ->
          new Packed.Integers(integers.slice(first, count), integers.width(), integers.base());
      case PartData.Scaled(FrameOfReferenceIntegers digits, double power) when digits.width() > 0 ->
          new Packed.Decimals(
              new Packed.Integers(digits.slice(first, count), digits.width(), digits.base()),
              power);
      case PartData.Doubles doubles ->
          new Packed.Doubles(RawMemory.slice(doubles.address() + 8L * first, 8L * count));
      case PartData.Times(TimeFormat format, long step, FrameOfReferenceIntegers steps)
          when steps.width() > 0 ->
          new Packed.Times(
              new Packed.Integers(steps.slice(first, count), steps.width(), steps.base()),
              step,
              format);
      default -> null;
    };
  }

  @Override
  public @Nullable Bounds bounds(int row) {
    owner.checkHeld();
    return slice(space.group(row)) instanceof ColumnChunk chunk ? chunk.bounds() : null;
  }

  /** The least and greatest number and date of each sealed group, which cost no reading. */
  public List<Value> describedExtremes() {
    List<Value> extremes = new ArrayList<>();
    for (int group = 0; group < slices.length; group++) {
      for (TypedPart part : chunkOrEmpty(group).describedParts()) {
        Bounds bounds = ZoneMap.described(part.data());
        if (bounds != null) {
          extremes.add(bounds.least());
          extremes.add(bounds.greatest());
        }
      }
    }
    return extremes;
  }

  /** How many dates or timestamps fit between the extremes, if the sealed groups hold only such. */
  public double possibleTimes() {
    PartData.Times first = null;
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int group = 0; group < slices.length; group++) {
      for (TypedPart part : chunkOrEmpty(group).describedParts()) {
        if (!(part.data() instanceof PartData.Times times)
            || (first != null
                && (!first.format().equals(times.format()) || first.step() != times.step()))) {
          return Double.POSITIVE_INFINITY;
        }
        first = times;
        least = Math.min(least, times.steps().least());
        greatest = Math.max(greatest, times.steps().greatest());
      }
    }
    return first == null ? Double.POSITIVE_INFINITY : (double) greatest - (double) least + 1;
  }

  /** How many strings the dictionary has if the sealed groups hold only codes, else 0. */
  public int codedStrings() {
    int entries = 0;
    for (int group = 0; group < slices.length; group++) {
      for (TypedPart part : chunkOrEmpty(group).describedParts()) {
        if (!(part.data() instanceof PartData.Codes(FrameOfReferenceIntegers codes))) {
          return 0;
        }
        entries = Math.max(entries, (int) codes.greatest());
      }
    }
    return entries;
  }
}
