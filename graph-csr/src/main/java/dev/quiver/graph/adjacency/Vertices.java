package dev.quiver.graph.adjacency;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Translates between documents and dense vertex ids, for one snapshot. Safe for many threads.
 *
 * <p>A document that no edge names may have no id. Where it is needed all the same, as for a path
 * of no edges, it gets an isolated id, from {@link #count} on.
 */
public final class Vertices implements IdSpace {
  /** No vertex of the graph. */
  public static final int NONE = -1;

  /** A value that names no document at all. */
  public static final int INVALID = -2;

  private final DeltaOverlay overlay;
  private final Snapshot snapshot;
  private final List<VertexIds> homes;
  private final int count;
  private final @Nullable Column plainColumn;
  private final Column nameColumn = new VertexNames(this);
  private final List<Isolated> isolated = new CopyOnWriteArrayList<>();
  private volatile int unknown = NONE;

  /** An id for every row of a collection; without one, the id of {@link #unknown}. */
  private record Isolated(@Nullable CollectionSnapshot collection, int firstId) {
    int endId() {
      return firstId + (collection == null ? 1 : collection.rowLimit());
    }
  }

  Vertices(DeltaOverlay overlay, Snapshot snapshot) {
    this.overlay = overlay;
    this.snapshot = snapshot;
    homes = overlay.homes();
    count = overlay.vertexCount();
    CollectionSnapshot only =
        homes.size() == 1 && homes.getFirst().isPlain() ? homes.getFirst().collection() : null;
    plainColumn = only == null ? null : only.documents();
  }

  @Override
  public List<Range> ranges() {
    List<Range> ranges = new ArrayList<>();
    for (VertexBlock block : overlay.topology().blocks()) {
      block
          .baseline()
          .groups()
          .forEach(
              group ->
                  ranges.add(
                      new Range(
                          block.firstId() + group.firstRow(), block.firstId() + group.endRow())));
      ranges.add(new Range(block.endId() - block.danglingKeys().length, block.endId()));
    }
    ranges.add(new Range(overlay.topology().vertexCount(), count));
    return ranges;
  }

  /**
   * Whether the column is the {@code _id} of a vertex collection, which {@link #idsOf} need not
   * read.
   */
  public boolean holdsIds(Column column) {
    CollectionSnapshot owner = ownerOf(column);
    return owner != null && !owner.documents().equals(column);
  }

  /** Whether the column holds nothing but document ids, which {@link #idsOf} need not read. */
  public boolean holdsNames(Column column) {
    return column instanceof VertexNames || holdsIds(column);
  }

  /** Whether no two vertices have the same value of the attribute, and only dangling ones null. */
  public boolean areIdentifiedBy(String attribute, GraphWorker work) {
    Boolean known = overlay.identifiers().get(attribute);
    if (known == null) {
      known = UniqueVertexAttributes.isUnique(this, attribute, work);
      overlay.identifiers().put(attribute, known);
    }
    return known;
  }

  /** False if each id that has been given out surely has a document. */
  public boolean mayLackDocuments() {
    return unknown != NONE || mayDangle();
  }

  /** False if each vertex that an edge names surely has a document. */
  public boolean mayDangle() {
    return !homes.stream().allMatch(VertexIds::isPlain);
  }

  /**
   * The vertex with each key; {@link #INVALID} where several may have it, as dangling ones do null.
   */
  public int[] idsOfKeys(Vector keys, Scratch scratch) {
    int[] ids = Gather.repeat(INVALID, keys.size(), scratch);
    if (homes.size() != 1
        || !(homes.getFirst().collection() instanceof CollectionSnapshot collection)) {
      return ids;
    }
    VertexIds home = homes.getFirst();
    int[] rows =
        keys instanceof ReferenceVector references
                && collection.documents().attribute("_key").equals(references.column())
            ? references.rows()
            : null;
    for (int index = 0; index < keys.size(); index++) {
      if (rows != null) {
        ids[index] = rows[index] < 0 ? INVALID : home.idOf(rows[index]);
      } else if (keys.get(index) instanceof StringValue(String key)) {
        ids[index] = home.idOf(key);
      }
    }
    return ids;
  }

  @Override
  public int count() {
    return count;
  }

  /**
   * The ids of documents, of objects with an {@code _id}, or of id strings.
   *
   * @param isolate whether documents without an id get an isolated one, rather than {@link #NONE}
   */
  public int[] idsOf(Vector values, boolean isolate, Scratch scratch) {
    int size = values.size();
    if (values instanceof ConstantVector(Constant constant, int _)) {
      return Gather.repeat(idOf(constant.value(), isolate), size, scratch);
    }
    int[] ids = scratch.ints(size);
    if (values instanceof VariantVector variant) {
      int[] rows = scratch.ints(size);
      for (int tag = 0; tag < variant.children().length; tag++) {
        int found = variant.rowsOf(tag, rows);
        int[] part =
            found == 0 ? rows : idsOf(variant.part(tag, rows, found, scratch), isolate, scratch);
        for (int index = 0; index < found; index++) {
          ids[rows[index]] = part[index];
        }
      }
      return ids;
    }
    if (values instanceof ReferenceVector references) {
      if (references.column() instanceof VertexNames(Vertices named)
          && named.overlay.equals(overlay)
          && named.isolated.isEmpty()) {
        System.arraycopy(references.rows(), 0, ids, 0, size);
        return ids;
      }
      CollectionSnapshot owner = ownerOf(references.column());
      if (owner != null) {
        VertexIds home = home(owner.name());
        for (int index = 0; index < size; index++) {
          int row = references.rows()[index];
          ids[index] = row < 0 ? INVALID : idOf(home, owner, row, isolate);
        }
        return ids;
      }
    }
    Vector read = Vectors.read(values, scratch);
    Arrays.fill(ids, 0, size, NONE);
    if (read instanceof StringVector || read instanceof DictionaryVector) {
      resolveInBulk(read, ids, scratch);
    }
    for (int index = 0; index < size; index++) {
      if (ids[index] == NONE) {
        ids[index] = idOf(read.get(index), isolate);
      }
    }
    return ids;
  }

  /** Resolves the strings that are in the first one's collection, which as a rule all are. */
  private void resolveInBulk(Vector names, int[] ids, Scratch scratch) {
    VertexIds home = home(VertexBlock.collectionOf(Casts.toText(names.get(0))));
    CollectionSnapshot collection = home == null ? null : home.collection();
    if (home != null && collection != null) {
      int[] rows = collection.rowsOfIds(names, scratch);
      for (int index = 0; index < names.size(); index++) {
        ids[index] = rows[index] < 0 ? NONE : home.idOf(rows[index]);
      }
    }
  }

  /** As {@link #idsOf}, for one value. */
  public int idOf(Value value, boolean isolate) {
    if (!((value instanceof ObjectValue ? value.attribute("_id") : value)
            instanceof StringValue(String name))
        || name.indexOf('/') < 0) {
      return INVALID;
    }
    VertexIds home = home(VertexBlock.collectionOf(name));
    int id = home == null ? NONE : home.idOf(VertexBlock.keyOf(name));
    CollectionSnapshot collection =
        id == NONE && isolate ? snapshot.findCollection(VertexBlock.collectionOf(name)) : null;
    int row = collection == null ? -1 : collection.rowOf(VertexBlock.keyOf(name));
    return collection == null || row < 0 ? id : isolate(collection).firstId() + row;
  }

  /** Marks the ids of all the collection's documents, giving isolated ones where needed. */
  public void addAll(CollectionSnapshot collection, BitSet ids) {
    VertexIds home = home(collection.name());
    for (RowGroup group : collection.rowGroups()) {
      int[] rows = new int[group.size()];
      int live = group.liveRows(group.firstRow(), group.size(), rows);
      for (int index = 0; index < live; index++) {
        ids.set(idOf(home, collection, rows[index], true));
      }
    }
  }

  private int idOf(
      @Nullable VertexIds home, CollectionSnapshot collection, int row, boolean isolate) {
    int id = home == null ? NONE : home.idOf(row);
    return id == NONE && isolate ? isolate(collection).firstId() + row : id;
  }

  private @Nullable VertexIds home(String collection) {
    int number = overlay.homeNumber(collection);
    return number < 0 ? null : homes.get(number);
  }

  /** The vertex collection whose documents, or their ids, the column holds. */
  private @Nullable CollectionSnapshot ownerOf(Column column) {
    for (VertexIds home : homes) {
      CollectionSnapshot collection = home.collection();
      if (collection != null
          && (collection.documents().equals(column)
              || collection.documents().attribute("_id").equals(column))) {
        return collection;
      }
    }
    return null;
  }

  /** The isolated id that stands for every vertex which has neither a document nor an edge. */
  public int unknown() {
    if (unknown == NONE) {
      unknown = isolate(null).firstId();
    }
    return unknown;
  }

  private Isolated isolate(@Nullable CollectionSnapshot collection) {
    synchronized (isolated) {
      for (Isolated block : isolated) {
        if (collection == null
            ? block.collection() == null
            : block.collection() instanceof CollectionSnapshot other
                && other.id() == collection.id()) {
          return block;
        }
      }
      int firstId = isolated.isEmpty() ? count : isolated.getLast().endId();
      Graph.checkSize((long) firstId + (collection == null ? 1 : collection.rowLimit()));
      isolated.add(new Isolated(collection, firstId));
      return isolated.getLast();
    }
  }

  /** The name of the collection that an id below {@link #count} belongs to. */
  public String collectionOf(int id) {
    return homes.get(overlay.homeOf(id)).name();
  }

  /** Tests whether an id below {@link #count} belongs to one of the collections. */
  public IntPredicate isIn(Collection<String> collections) {
    boolean[] allowed = new boolean[homes.size()];
    for (int home = 0; home < allowed.length; home++) {
      allowed[home] = collections.contains(homes.get(home).name());
    }
    return id -> allowed[overlay.homeOf(id)];
  }

  /** Whether no document has the vertex's key. */
  public boolean isDangling(int id) {
    return id < count
        ? plainColumn == null && homes.get(overlay.homeOf(id)).row(id) < 0
        : id == unknown;
  }

  @Override
  public Vector documents(int[] ids, int size, Scratch scratch) {
    if (plainColumn != null && isolated.isEmpty()) {
      return new ReferenceVector(plainColumn, ids, false, size);
    }
    if (onlyHome(ids, size) instanceof VertexIds home
        && home.collection() instanceof CollectionSnapshot collection) {
      return new ReferenceVector(
          collection.documents(), rows(home, ids, size, scratch), false, size);
    }
    int[] rows = scratch.ints(size);
    int[] owners = scratch.ints(size);
    for (int index = 0; index < size; index++) {
      int id = ids[index];
      if (id < 0 || (id >= count && id == unknown)) {
        rows[index] = -1;
      } else if (id < count) {
        owners[index] = overlay.homeOf(id);
        rows[index] = homes.get(owners[index]).row(id);
      } else {
        int block = 0;
        while (id >= isolated.get(block).endId()) {
          block++;
        }
        int home = overlay.homeNumber(requireNonNull(isolated.get(block).collection()).name());
        owners[index] = home >= 0 ? home : homes.size() + block;
        rows[index] = id - isolated.get(block).firstId();
      }
    }
    return ReferenceUnion.of(rows, owners, size, this::column, scratch);
  }

  /**
   * The collection in whose block of built ids all of these lie, if there is one and none of its
   * vertices dangles.
   */
  private @Nullable VertexIds onlyHome(int[] ids, int size) {
    int least = Integer.MAX_VALUE;
    int greatest = -1;
    for (int index = 0; index < size; index++) {
      least = Math.min(least, ids[index]);
      greatest = Math.max(greatest, ids[index]);
    }
    if (size == 0
        || least < 0
        || greatest >= overlay.topology().vertexCount()
        || overlay.homeOf(least) != overlay.homeOf(greatest)) {
      return null;
    }
    VertexIds home = homes.get(overlay.homeOf(least));
    return home.isPlain() ? home : null;
  }

  private static int[] rows(VertexIds home, int[] ids, int size, Scratch scratch) {
    int[] rows = scratch.ints(size);
    for (int index = 0; index < size; index++) {
      rows[index] = home.row(ids[index]);
    }
    return rows;
  }

  /** The document ids of the vertices, dangling or not. Keeps the array. */
  public Vector names(int[] ids, int size) {
    return new ReferenceVector(
        plainColumn != null && isolated.isEmpty() ? plainColumn.attribute("_id") : nameColumn,
        ids,
        false,
        size);
  }

  Value nameOf(int id) {
    if (id < count && isDangling(id)) {
      VertexIds home = homes.get(overlay.homeOf(id));
      return Value.of(home.name() + "/" + home.danglingKey(id));
    }
    return ((ReferenceVector) documents(new int[] {id}, 1, Scratch.HEAP)).attribute("_id").get(0);
  }

  private Column column(int owner) {
    return requireNonNull(
            owner < homes.size()
                ? homes.get(owner).collection()
                : isolated.get(owner - homes.size()).collection())
        .documents();
  }
}
