package dev.quiver.store.disk;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.store.block.ByteReader;
import dev.quiver.store.block.ByteWriter;
import dev.quiver.store.encoding.ValueBytes;
import dev.quiver.store.state.CollectionChange;
import dev.quiver.store.state.CollectionEditor;
import dev.quiver.store.state.DraftState;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A commit in the log: for each collection, the keys that it removed and the documents that it
 * added.
 */
final class LogRecords {
  /** Past these, writing row groups is cheaper than logging the rows and writing them later. */
  private static final int ROW_LIMIT = 16_384;

  private static final int BYTE_LIMIT = 8 << 20;

  private LogRecords() {}

  /** Null if the commit is too large. */
  static @Nullable ByteWriter encode(List<CollectionChange> changes) {
    ByteWriter out = new ByteWriter();
    ValueBytes values = new ValueBytes(out);
    for (CollectionChange change : changes) {
      long removed = change.rows().removed().getLongCardinality();
      long added = change.rows().added().getLongCardinality();
      if (removed + added > ROW_LIMIT) {
        return null;
      }
      out.writeString(change.after().name());
      out.writeLong(change.after().layout().lineage().keys().last());
      out.writeLong(removed);
      for (int row : change.rows().removed()) {
        out.writeString(change.before().key(row));
      }
      out.writeLong(added);
      for (int row : change.rows().added()) {
        values.write(change.after().document(row));
        if (out.size() > BYTE_LIMIT) {
          return null;
        }
      }
    }
    return out;
  }

  /** Applies a commit to all collections but those that are {@code skipped}. */
  static void replay(byte[] record, DraftState draft, Predicate<String> skipped) {
    ByteReader in = new ByteReader(record);
    while (in.hasMore()) {
      String name = in.readString();
      long lastKey = in.readLong();
      if (skipped.test(name)) {
        skipRows(in);
        continue;
      }
      draft.base().collection(name).layout().lineage().keys().pass(lastKey);
      CollectionEditor editor = draft.editor(name);
      for (int left = in.readInt(); left > 0; left--) {
        editor.remove(in.readString());
      }
      for (int left = in.readInt(); left > 0; left--) {
        editor.restore((ObjectValue) ValueBytes.read(in));
      }
    }
  }

  private static void skipRows(ByteReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      in.readString();
    }
    for (int left = in.readInt(); left > 0; left--) {
      ValueBytes.read(in);
    }
  }
}
