package dev.quiver.store.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.StructVector;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.block.BlockContent;
import dev.quiver.store.block.BlockStore;
import dev.quiver.store.memory.DatabaseMemory;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Encodes the documents written since the last {@link #seal} as one row group. */
public class RowGroupWriter extends DocumentShredder {
  private static final long WEIGHT_LIMIT =
      Math.clamp(
          Runtime.getRuntime().maxMemory() / (8L * Runtime.getRuntime().availableProcessors()),
          8L << 20,
          64L << 20);

  /** Buffers are charged in steps of this size, which is also the least weight of a full group. */
  private static final long STEP = 1 << 15;

  private final BlockStore blocks;
  private final Dictionaries dictionaries;
  private final int rowLimit;
  private final long weightLimit;
  private final MemoryBudget buffers;
  private long charged;
  private final TypedValues revisions = new TypedValues();
  private final ColumnShredder columns = new ColumnShredder(this);
  private long revision;

  /**
   * Charges its buffers to the budget until it seals them; after a failure, the caller closes that.
   */
  public RowGroupWriter(
      StoreOptions options, BlockStore blocks, Dictionaries dictionaries, MemoryBudget buffers) {
    super(options.pathLimit());
    this.blocks = blocks;
    this.dictionaries = dictionaries;
    this.rowLimit = 1 << options.groupShift();
    this.buffers = buffers;
    weightLimit = weightLimit(dictionaries.memory());
  }

  /** A group is full at this many buffered bytes, so that large documents bound memory too. */
  public static long weightLimit(DatabaseMemory memory) {
    return Math.clamp(memory.limit() / 16, STEP, WEIGHT_LIMIT);
  }

  /** Sets the revision of the documents that follow. */
  public final void setRevision(long next) {
    revision = next;
  }

  public final int size() {
    return rows;
  }

  /** Buffers grow by doubling, so they take up to twice their content. */
  public final long heldBytes() {
    return 2 * weight;
  }

  public final boolean isFull() {
    return rows >= rowLimit || weight >= weightLimit;
  }

  /** Called after each document, which is then the last of the group. */
  protected void documentAdded() {}

  @Override
  final void endDocument() {
    if (key.namedAt == rows) {
      checkKey();
    }
    revisions.add(rows++, revision);
    charge();
    documentAdded();
  }

  private void charge() {
    if (heldBytes() > charged) {
      buffers.force(heldBytes() + STEP - charged);
      charged = heldBytes() + STEP;
    }
  }

  /**
   * Adds documents from a row on, column by column, and stops when the group is full. They must
   * have no system attributes.
   *
   * @return how many it added; 0 if they must be written one by one
   */
  protected final int addColumns(StructVector documents, int from) {
    if (!columns.prepare(documents, root, 0)) {
      return 0;
    }
    int end = from;
    while (end < documents.size() && !isFull()) {
      // As many as seem to fit, going by those so far; the first few show how large they are.
      long fitting =
          Math.min(16 + 4L * rows, 1 + (weightLimit - weight) * (rows + 1) / (weight + 1));
      int count = (int) Math.min(fitting, Math.min(documents.size() - end, rowLimit - rows));
      columns.add(documents, end, count);
      end += count;
      for (int added = 0; added < count; added++) {
        revisions.add(rows++, revision);
      }
      charge();
    }
    return end - from;
  }

  private void checkKey() {
    Value given = Value.NULL;
    if (key.integers.endsAt(rows)) {
      given = Value.of(key.integers.values[0]);
    } else if (key.doubles.endsAt(rows)) {
      given = Value.of(Double.longBitsToDouble(key.doubles.values[0]));
    } else if (key.booleans.endsAt(rows)) {
      throw refuse(Names.illegalKey(Value.of(key.booleans.values[0] != 0)));
    } else if (key.arrays.endsAt(rows) || key.objects.endsAt(rows)) {
      throw refuse(
          Names.illegalKey(key.arrays.endsAt(rows) ? ArrayValue.EMPTY : ObjectValue.EMPTY));
    }
    if (!given.isNull()) {
      key.integers.truncate(0);
      key.doubles.truncate(0);
      addKey(key, rows, given.toString());
    }
    if (key.strings.endsAt(rows)) {
      int start = key.strings.start(key.strings.count - 1);
      if (!Names.isKey(key.text.bytes(), start, key.text.size())) {
        throw refuse(
            Names.illegalKey(
                Value.of(new String(key.text.bytes(), start, key.text.size() - start, UTF_8))));
      }
    }
  }

  private static void addKey(PathBuffer keys, int row, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    keys.addString(row, bytes, 0, bytes.length);
  }

  protected final boolean lastHasKey() {
    return key.strings.endsAt(rows - 1);
  }

  /** Whether the last document came with an {@code _id} that is not null or {@code name/key}. */
  protected final boolean lastLosesId() {
    // Null is encoded as one byte, and a string ends in its text.
    if (givenIdAt != rows - 1 || givenId.size() == 1) {
      return false;
    }
    if (!lastHasKey()) {
      return true;
    }
    int start = key.strings.start(key.strings.count - 1);
    int slash = givenId.size() - (key.text.size() - start) - 1;
    return slash < 0
        || givenId.bytes()[slash] != '/'
        || !Arrays.equals(
            givenId.bytes(), slash + 1, givenId.size(), key.text.bytes(), start, key.text.size());
  }

  protected final void setLastKey(String text) {
    addKey(key, rows - 1, text);
  }

  protected final boolean lastNamesEnds() {
    return from != null && to != null && from.namedAt == rows - 1 && to.namedAt == rows - 1;
  }

  protected final boolean lastIsEdge() {
    return lastIsId(from) && lastIsId(to);
  }

  private boolean lastIsId(@Nullable PathBuffer end) {
    return end != null
        && end.strings.endsAt(rows - 1)
        && Names.isId(end.text.bytes(), end.strings.start(end.strings.count - 1), end.text.size());
  }

  /** Gives keys to the documents without one, unless that is all of them. */
  protected final void fillKeys(Supplier<String> generator) {
    TypedValues given = key.strings;
    if (given.count == 0 || given.count == rows) {
      return;
    }
    PathBuffer all = new PathBuffer(Names.KEY, null, PathBuffer.UNLISTED, false);
    for (int row = 0, next = 0; row < rows; row++) {
      if (next < given.count && given.position(next) == row) {
        all.addString(row, key.text.bytes(), given.start(next), given.start(next + 1));
        next++;
      } else {
        addKey(all, row, generator.get());
      }
    }
    key.truncate(0);
    for (int row = 0; row < rows; row++) {
      key.addString(row, all.text.bytes(), all.strings.start(row), all.strings.start(row + 1));
    }
  }

  /**
   * Encodes the group, which is not empty, and starts the next.
   *
   * @param findable the rows to be found by key
   * @param lastWins which of two such rows with one key is found
   */
  public final EncodedRowGroup seal(IntPredicate findable, boolean lastWins) {
    BlockContent content = new BlockContent();
    ChunkEncoder encoder = new ChunkEncoder(content, dictionaries);
    encoder.chunk(root, "", rows);
    encoder.integers(Names.REVISION, revisions.values, rows);
    long firstKey = EncodedRowGroup.NO_KEYS;
    long largestKey = -1;
    if (key.strings.count > 0) {
      firstKey = keyNumber(0);
      for (int row = 0; row < rows; row++) {
        long number = keyNumber(row);
        largestKey = Math.max(largestKey, number);
        firstKey = number >= 0 && number == firstKey + row ? firstKey : EncodedRowGroup.STORED_KEYS;
      }
      if (firstKey == EncodedRowGroup.STORED_KEYS) {
        encoder.text(Names.KEY, key.strings, key.text, rows);
        int[] slots = StoredKeyHashTable.build(key.text.bytes(), key.strings, findable, lastWins);
        content.add("_key:slots", BlockContent.Element.UINT32, MemorySegment.ofArray(slots));
      }
    }
    content.description().writeLong(weight);
    EncodedRowGroup group = new EncodedRowGroup(blocks.store(content), rows, firstKey, largestKey);
    revisions.truncate(0);
    clear();
    buffers.release(charged);
    charged = 0;
    return group;
  }

  private long keyNumber(int row) {
    return Names.number(key.text.bytes(), key.strings.start(row), key.strings.start(row + 1));
  }
}
