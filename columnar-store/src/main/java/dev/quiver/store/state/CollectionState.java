package dev.quiver.store.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionType;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.RowGroup;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.memory.DatabaseMemory;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** A layout, with how much of its write buffer counts and which rows are deleted. */
public final class CollectionState implements CollectionSnapshot {
  final CollectionLayout layout;

  /** For each sealed group and then the write buffer. */
  final @Nullable RoaringBitmap[] deleted;

  final int writeBufferSize;
  private final ObjectValue properties;
  private final List<RowGroup> rowGroups;
  private final long count;
  private final IntPredicate live = this::isLive;

  public CollectionState(
      CollectionLayout layout,
      ObjectValue properties,
      @Nullable RoaringBitmap[] deleted,
      int writeBufferSize) {
    this(layout, properties, deleted, writeBufferSize, null);
  }

  /**
   * Takes unchanged groups from an earlier state of the same layout, as each commit makes a state.
   */
  CollectionState(
      CollectionLayout layout,
      ObjectValue properties,
      @Nullable RoaringBitmap[] deleted,
      int writeBufferSize,
      @Nullable CollectionState earlier) {
    this.layout = layout;
    this.properties = properties;
    this.deleted = deleted;
    this.writeBufferSize = writeBufferSize;
    int sealed = layout.groups.size();
    List<RowGroup> list = new ArrayList<>(sealed + 1);
    for (int index = 0; index < sealed; index++) {
      SealedRowGroup group = layout.groups.get(index);
      list.add(
          earlier != null && earlier.layout == layout && earlier.deleted[index] == deleted[index]
              ? earlier.rowGroups.get(index)
              : new RowGroup(
                  group.identity(), index << layout.shift, group.size(), true, deleted[index]));
    }
    if (writeBufferSize > 0) {
      list.add(
          new RowGroup(
              layout.writeBuffer.identity,
              layout.writeBufferRow(),
              writeBufferSize,
              false,
              deleted[sealed]));
    }
    rowGroups = Collections.unmodifiableList(list);
    long total = 0;
    for (RowGroup group : list) {
      total += group.liveCount();
    }
    count = total;
  }

  /** A collection without documents, whose layout the caller holds. */
  public static CollectionState empty(
      CollectionIdentity lineage,
      String name,
      CollectionType type,
      ObjectValue properties,
      Dictionaries dictionaries) {
    return new CollectionState(
        new CollectionLayout(lineage, name, type, dictionaries, List.of()),
        properties,
        new RoaringBitmap[1],
        0);
  }

  public CollectionState withProperties(ObjectValue changed) {
    return new CollectionState(layout, changed, deleted, writeBufferSize);
  }

  public CollectionLayout layout() {
    return layout;
  }

  public int writeBufferSize() {
    return writeBufferSize;
  }

  public String key(int row) {
    return Casts.toText(layout.documents.attribute(Names.KEY).get(row));
  }

  public ObjectValue document(int row) {
    return (ObjectValue) layout.documents.get(row);
  }

  @Override
  public long id() {
    return layout.lineage.id();
  }

  @Override
  public String name() {
    return layout.name;
  }

  @Override
  public CollectionType type() {
    return layout.type;
  }

  @Override
  public long lastKey() {
    return layout.lineage.keys().lastUsed();
  }

  @Override
  public ObjectValue properties() {
    return properties;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public Column documents() {
    return layout.documents;
  }

  @Override
  public List<RowGroup> rowGroups() {
    return rowGroups;
  }

  @Override
  public int groupShift() {
    return layout.shift;
  }

  @Override
  public boolean isLive(int row) {
    return isLive(layout, deleted, writeBufferSize, row);
  }

  static boolean isLive(
      CollectionLayout layout, @Nullable RoaringBitmap[] deleted, int writeBufferSize, int row) {
    int group = row >>> layout.shift;
    int position = row - (group << layout.shift);
    int sealed = layout.groups.size();
    if (group > sealed
        || position >= (group == sealed ? writeBufferSize : layout.groups.get(group).size())) {
      return false;
    }
    RoaringBitmap gone = deleted[group];
    return gone == null || !gone.contains(position);
  }

  @Override
  public int rowOf(String key) {
    byte[] bytes = key.getBytes(UTF_8);
    return rowOf(bytes, 0, bytes.length);
  }

  /** As {@link #rowOf(String)}, for a key in UTF-8. */
  int rowOf(byte[] bytes, int start, int end) {
    return layout.find(bytes, start, end, writeBufferSize > 0, live);
  }

  @Override
  public int[] rowsOfKeys(Vector keys, Scratch scratch) {
    return rowsOf(keys, new byte[0], scratch);
  }

  @Override
  public int[] rowsOfIds(Vector ids, Scratch scratch) {
    return rowsOf(ids, layout.headers.prefix().getBytes(UTF_8), scratch);
  }

  private int[] rowsOf(Vector vector, byte[] prefix, Scratch scratch) {
    int[] rows = scratch.ints(vector.size());
    int mark = scratch.mark();
    Vector flat = Vectors.flatten(vector, scratch);
    for (int index = 0; index < flat.size(); index++) {
      if (flat instanceof StringVector strings) {
        rows[index] =
            rowAfter(prefix, strings.bytes(), strings.starts()[index], strings.ends()[index]);
      } else if (flat.get(index) instanceof StringValue(String text)) {
        byte[] bytes = text.getBytes(UTF_8);
        rows[index] = rowAfter(prefix, bytes, 0, bytes.length);
      } else {
        rows[index] = -1;
      }
    }
    scratch.release(mark);
    return rows;
  }

  private int rowAfter(byte[] prefix, byte[] bytes, int start, int end) {
    int key = start + prefix.length;
    return key < end && Arrays.equals(prefix, 0, prefix.length, bytes, start, key)
        ? rowOf(bytes, key, end)
        : -1;
  }

  @Override
  public PathStatistics statistics(List<String> path) {
    return layout.statistics.of(this, path);
  }

  @Override
  public List<List<String>> paths() {
    layout.holds.checkHeld();
    return SampledStatistics.paths(this);
  }

  @Override
  public long documentBytes() {
    return layout.groups.isEmpty()
        ? 0
        : layout.groups.getFirst().weight() / layout.groups.getFirst().size();
  }

  @Override
  public DatabaseMemory memory() {
    return layout.lineage.environment().memory();
  }

  @Override
  public <T> T attachment(Class<T> kind, Supplier<T> maker) {
    return kind.cast(layout.lineage.attachments().computeIfAbsent(kind, _ -> maker.get()));
  }

  @Override
  public @Nullable MemorySegment readDerived(String name, @Nullable RowGroup source) {
    return derived().read(derivedName(name, source));
  }

  @Override
  public void writeDerived(String name, @Nullable RowGroup source, List<MemorySegment> parts) {
    derived().write(derivedName(name, source), parts);
  }

  @Override
  public void deleteDerived(String name, @Nullable RowGroup source) {
    derived().delete(derivedName(name, source));
  }

  private DerivedFiles derived() {
    return layout.lineage.environment().derived();
  }

  /**
   * Two transactions may seal one write buffer at different sizes, so the size is part of the name.
   */
  private DerivedFiles.Name derivedName(String name, @Nullable RowGroup source) {
    return source == null
        ? new DerivedFiles.Name(id(), 0, name)
        : new DerivedFiles.Name(id(), source.identity(), name + "/" + source.size());
  }

  @Override
  public void saveStatistics(int threads) {
    StatisticsFile.write(this, threads);
  }
}
