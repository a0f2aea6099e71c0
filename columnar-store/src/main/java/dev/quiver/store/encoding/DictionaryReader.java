package dev.quiver.store.encoding;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Reads a dictionary's pieces onto the heap, on all the threads that wait for it. */
final class DictionaryReader {
  private final List<DictionaryPiece> pieces;
  private final StringTable table;

  /** Where each piece's text begins, and the number of its first entry. */
  private final int[] offsets;

  private final int[] firsts;
  private final AtomicInteger next = new AtomicInteger();
  private final List<CompletableFuture<Boolean>> done = new ArrayList<>();

  DictionaryReader(List<DictionaryPiece> pieces) {
    this.pieces = pieces;
    offsets = new int[pieces.size() + 1];
    firsts = new int[pieces.size() + 1];
    firsts[0] = 1;
    for (int piece = 0; piece < pieces.size(); piece++) {
      offsets[piece + 1] = Math.addExact(offsets[piece], pieces.get(piece).length());
      firsts[piece + 1] = firsts[piece] + pieces.get(piece).count();
      done.add(new CompletableFuture<>());
    }
    table = StringTable.unfilled(offsets[pieces.size()], firsts[pieces.size()]);
  }

  /** Reads pieces until none is left, and gives the table once other threads have read theirs. */
  StringTable read() {
    for (int piece = next.getAndIncrement();
        piece < pieces.size();
        piece = next.getAndIncrement()) {
      try {
        read(piece);
        done.get(piece).complete(true);
      } catch (RuntimeException | Error e) {
        done.get(piece).completeExceptionally(e);
      }
    }
    done.forEach(CompletableFuture::join);
    return table;
  }

  private void read(int piece) {
    int first = firsts[piece];
    pieces.get(piece).read(table.text.bytes(), offsets[piece], table.ends, first);
    table.starts[first] = offsets[piece];
    System.arraycopy(table.ends, first, table.starts, first + 1, pieces.get(piece).count() - 1);
  }
}
