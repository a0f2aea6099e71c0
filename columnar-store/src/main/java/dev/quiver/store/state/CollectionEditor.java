package dev.quiver.store.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.CollectionType;
import dev.quiver.store.CollectionWriter;
import dev.quiver.store.block.RefCounted;
import dev.quiver.store.column.Revisions;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.EncodedRowGroup;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.encoding.RowGroupWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Makes new states of a collection. It copies a bitmap of deletes before its first change to it.
 */
public final class CollectionEditor implements CollectionWriter {
  /**
   * After so many writes without a read of one of them, the next go to a {@link
   * DirectRowGroupWriter}.
   */
  private static final int LONG_RUN = 8192;

  private final Consumer<RefCounted> holder;
  private final StoreEnvironment environment;
  private final KeyGenerator keys;
  private final MemoryBudget buffers;
  private final BitSet copied = new BitSet();
  private final IntPredicate live = this::isLive;
  private CollectionState frozen;
  private boolean changed;
  private boolean ended;
  private CollectionLayout layout;
  private @Nullable RoaringBitmap[] deleted;
  private int writeBufferSize;
  private long writeBufferBytes;
  private long sealedBytes;
  private long run;
  private long longRun;

  /** While there is one, the write buffer is empty. */
  private @Nullable DirectRowGroupWriter direct;

  /** The holder takes over the hold on each layout that is made. */
  CollectionEditor(CollectionState state, Consumer<RefCounted> holder) {
    this.holder = holder;
    environment = state.layout.lineage.environment();
    keys = state.layout.lineage.keys();
    buffers = environment.memory().documents().child();
    longRun = Math.min(LONG_RUN, 1 << state.layout.shift);
    frozen = state;
    layout = state.layout;
    deleted = state.deleted.clone();
    writeBufferSize = state.writeBufferSize;
  }

  /** Goes to a state whose layout is still held. */
  public void reset(CollectionState state) {
    dropDirect();
    run = 0;
    frozen = state;
    changed = false;
    layout = state.layout;
    deleted = state.deleted.clone();
    writeBufferSize = state.writeBufferSize;
    copied.clear();
  }

  void end() {
    ended = true;
    dropDirect();
  }

  private void dropDirect() {
    direct = null;
    buffers.close();
  }

  @Override
  public CollectionState state() {
    endRun();
    if (changed) {
      frozen =
          new CollectionState(
              layout, frozen.properties(), deleted.clone(), writeBufferSize, frozen);
      changed = false;
      copied.clear();
    }
    return frozen;
  }

  @Override
  public @Nullable ObjectValue find(String key) {
    int row = rowOf(key);
    return row < 0 ? null : (ObjectValue) layout.documents.get(row);
  }

  @Override
  public boolean contains(String key) {
    return rowOf(key) >= 0;
  }

  @Override
  public ObjectValue insert(ObjectValue document, UnaryOperator<ObjectValue> lastStep) {
    checkOpen();
    checkEdge(document);
    String key;
    if (document.has(Names.KEY)) {
      key = checkKey(document.attribute(Names.KEY));
    } else {
      do {
        key = keys.next();
      } while (!keys.counts() && rowOf(key) >= 0);
    }
    return append(key, keys.counts() && !document.has(Names.KEY), finish(key, document, lastStep));
  }

  private ObjectValue finish(String key, ObjectValue body, UnaryOperator<ObjectValue> lastStep) {
    environment.memory().requireRoom();
    checkDepth(body, 1);
    ObjectValue made =
        layout.headers.document(key, Revisions.text(environment.clock().next()), body);
    ObjectValue document = lastStep.apply(made);
    if (document != made) {
      checkDepth(document, 1);
    }
    return document;
  }

  private String checkKey(Value given) {
    byte[] bytes = given instanceof StringValue(String text) ? text.getBytes(UTF_8) : new byte[0];
    if (!Names.isKey(bytes, 0, bytes.length)) {
      throw Names.illegalKey(given);
    }
    if (!KeyGenerator.allowsUserKeys(frozen.properties())) {
      throw Names.unexpectedKey();
    }
    if (rowOf(Casts.toText(given), bytes) >= 0) {
      throw Names.duplicateKey(layout.name, Casts.toText(given));
    }
    keys.pass(Names.number(bytes, 0, bytes.length));
    return Casts.toText(given);
  }

  @Override
  public ObjectValue replace(String key, ObjectValue body, UnaryOperator<ObjectValue> lastStep) {
    int row = rowOf(key);
    if (row < 0) {
      throw new AqlException(
          ErrorCode.DOCUMENT_NOT_FOUND, "document not found: " + layout.name + "/" + key);
    }
    checkEdge(body);
    ObjectValue document = finish(key, body, lastStep);
    append(key, false, document);
    delete(row);
    return document;
  }

  @Override
  public boolean remove(String key) {
    int row = rowOf(key);
    if (row >= 0) {
      delete(row);
    }
    return row >= 0;
  }

  @Override
  public void truncate() {
    checkOpen();
    dropDirect();
    install(layout.name, layout.dictionaries.successor(), List.of(), List.of());
  }

  /** Adds a document that has its system attributes, and whose key is free. */
  public void restore(ObjectValue document) {
    environment.clock().pass(Revisions.of(document));
    append(Casts.toText(document.attribute(Names.KEY)), false, document);
  }

  public int rowOf(String key) {
    checkOpen();
    return rowOf(key, key.getBytes(UTF_8));
  }

  private int rowOf(String key, byte[] bytes) {
    if (direct != null && direct.mayHave(key, bytes)) {
      endRun();
    }
    int row =
        writeBufferSize == 0 ? -1 : layout.writeBuffer.find(key, layout.writeBufferRow(), live);
    if (row < 0) {
      return layout.find(bytes, 0, bytes.length, false, live);
    }
    run = 0;
    return row;
  }

  /** Deletes a live row. */
  public void delete(int row) {
    int group = row >>> layout.shift;
    RoaringBitmap gone = deleted[group];
    if (gone == null || !copied.get(group)) {
      gone = gone == null ? new RoaringBitmap() : gone.clone();
      deleted[group] = gone;
      copied.set(group);
    }
    gone.add(row - (group << layout.shift));
    changed = true;
  }

  private boolean isLive(int row) {
    return CollectionState.isLive(layout, deleted, writeBufferSize, row);
  }

  private void checkOpen() {
    if (ended) {
      throw new AqlException(ErrorCode.TRANSACTION_ABORTED, "the transaction has ended");
    }
  }

  private void checkEdge(ObjectValue document) {
    if (layout.type == CollectionType.EDGE) {
      Names.checkEnds(document);
    }
  }

  /**
   * Makes all writes readable. Each time that costs a small group, so the next run must be longer.
   */
  private void endRun() {
    run = 0;
    if (direct != null) {
      sealDirect(direct);
      direct = null;
      longRun = Math.min(4 * longRun, Integer.MAX_VALUE);
    }
  }

  private void sealDirect(DirectRowGroupWriter group) {
    if (group.writer().size() == 0) {
      return;
    }
    EncodedRowGroup encoded = group.seal();
    try {
      SealedRowGroup sealed =
          new SealedRowGroup(
              environment.clock().next(),
              encoded.block(),
              encoded.size(),
              encoded.firstKey(),
              layout.dictionaries);
      sealedBytes += encoded.block().allocatedBytes();
      install(
          layout.name,
          layout.dictionaries,
          Stream.concat(layout.groups.stream(), Stream.of(sealed)).toList(),
          Arrays.asList(deleted));
    } finally {
      encoded.block().release();
    }
  }

  private ObjectValue append(String key, boolean generated, ObjectValue document) {
    if (direct == null && ++run > longRun) {
      sealWriteBuffer();
      direct = new DirectRowGroupWriter(writer(layout.dictionaries));
    }
    DirectRowGroupWriter group = direct;
    if (group != null) {
      if (group.writer().isFull()) {
        sealDirect(group);
      }
      group.add(key, generated, document);
      return document;
    }
    long footprint = Vectors.footprint(document);
    int position = layout.writeBuffer.append(key, document, footprint, writeBufferSize);
    if (position < 0) {
      sealWith(List.of());
      position = layout.writeBuffer.append(key, document, footprint, 0);
    }
    for (; writeBufferSize < position; writeBufferSize++) {
      delete(layout.writeBufferRow() + writeBufferSize);
    }
    writeBufferSize++;
    changed = true;
    writeBufferBytes += footprint + WriteBuffer.BYTES_PER_ENTRY;
    return document;
  }

  private static void checkDepth(Value value, int depth) {
    List<Value> members =
        value instanceof ObjectValue object
            ? object.values()
            : value instanceof ArrayValue array ? array.elements() : null;
    if (members == null) {
      return;
    }
    if (depth > Names.DEPTH_LIMIT) {
      throw Names.tooDeep();
    }
    for (Value member : members) {
      checkDepth(member, depth + 1);
    }
  }

  @Override
  public long heldBytes() {
    return writeBufferBytes + sealedBytes + (direct == null ? 0 : direct.heldBytes());
  }

  @Override
  public void sealWriteBuffer() {
    if (direct != null) {
      sealDirect(direct);
    } else if (writeBufferSize > 0) {
      sealWith(List.of());
    }
  }

  /**
   * Seals the write buffer, whose rows keep their ids, and puts more groups and a new write buffer
   * after it.
   */
  public void addGroups(List<SealedRowGroup> more) {
    endRun();
    sealWith(more);
  }

  private void sealWith(List<SealedRowGroup> more) {
    List<SealedRowGroup> groups = new ArrayList<>(layout.groups);
    SealedRowGroup sealed = writeBufferSize == 0 ? null : encodeWriteBuffer();
    try {
      if (sealed != null) {
        groups.add(sealed);
        sealedBytes += sealed.block().allocatedBytes();
      }
      groups.addAll(more);
      install(layout.name, layout.dictionaries, groups, Arrays.asList(deleted));
    } finally {
      if (sealed != null) {
        sealed.block().release();
      }
    }
  }

  private SealedRowGroup encodeWriteBuffer() {
    RowGroupWriter writer = writer(layout.dictionaries);
    for (int position = 0; position < writeBufferSize; position++) {
      write(layout.writeBuffer.get(position), writer);
    }
    EncodedRowGroup encoded =
        writer.seal(position -> isLive(layout.writeBufferRow() + position), true);
    return new SealedRowGroup(
        layout.writeBuffer.identity,
        encoded.block(),
        encoded.size(),
        encoded.firstKey(),
        layout.dictionaries);
  }

  private RowGroupWriter writer(Dictionaries dictionaries) {
    return new RowGroupWriter(environment.options(), environment.blocks(), dictionaries, buffers);
  }

  private static void write(Value document, RowGroupWriter writer) {
    writer.setRevision(Revisions.of(document));
    writer.write(document);
  }

  /** Replaces a run of sealed groups by full ones of their live rows. Later rows get other ids. */
  public void rewrite(int from, int to) {
    endRun();
    sealWriteBuffer();
    rewrite(from, to, layout.dictionaries);
  }

  /** Rewrites all groups with new dictionaries. */
  public void rewriteAll() {
    endRun();
    sealWriteBuffer();
    rewrite(0, layout.groups.size(), layout.dictionaries.successor());
  }

  private void rewrite(int from, int to, Dictionaries dictionaries) {
    List<SealedRowGroup> made = new ArrayList<>();
    dictionaries.retain();
    try {
      RowGroupWriter writer = writer(dictionaries);
      for (int group = from; group < to; group++) {
        int first = group << layout.shift;
        for (int row = first; row < first + layout.groups.get(group).size(); row++) {
          if (isLive(row)) {
            write(layout.documents.get(row), writer);
          }
          if (writer.isFull()) {
            made.add(seal(writer, dictionaries));
          }
        }
      }
      if (writer.size() > 0) {
        made.add(seal(writer, dictionaries));
      }
      List<SealedRowGroup> groups = new ArrayList<>(layout.groups);
      List<@Nullable RoaringBitmap> gone = new ArrayList<>();
      for (RoaringBitmap rows : deleted) {
        gone.add(rows);
      }
      groups.subList(from, to).clear();
      groups.addAll(from, made);
      gone.subList(from, to).clear();
      for (int count = 0; count < made.size(); count++) {
        gone.add(from, null);
      }
      install(layout.name, dictionaries, groups, gone);
    } finally {
      made.forEach(group -> group.block().release());
      dictionaries.release();
    }
  }

  private SealedRowGroup seal(RowGroupWriter writer, Dictionaries dictionaries) {
    EncodedRowGroup encoded = writer.seal(_ -> true, true);
    return new SealedRowGroup(
        environment.clock().next(),
        encoded.block(),
        encoded.size(),
        encoded.firstKey(),
        dictionaries);
  }

  /** The write buffer's documents spell out their ids, so it is sealed first. */
  void rename(String name) {
    endRun();
    sealWriteBuffer();
    install(name, layout.dictionaries, layout.groups, Arrays.asList(deleted));
  }

  /**
   * Moves to a layout with an empty write buffer; groups past the end of {@code gone} have no
   * deletes.
   */
  private void install(
      String name,
      Dictionaries dictionaries,
      List<SealedRowGroup> groups,
      List<@Nullable RoaringBitmap> gone) {
    CollectionLayout next =
        new CollectionLayout(layout.lineage, name, layout.type, dictionaries, groups);
    layout.writeBuffer.account.close();
    layout = next;
    holder.accept(layout.holds);
    deleted = new RoaringBitmap[groups.size() + 1];
    for (int group = 0; group < Math.min(groups.size(), gone.size()); group++) {
      deleted[group] = gone.get(group);
    }
    writeBufferSize = 0;
    copied.clear();
    writeBufferBytes = 0;
    changed = true;
  }
}
