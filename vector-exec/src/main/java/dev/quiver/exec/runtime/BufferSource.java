package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Batch;
import java.util.ArrayList;
import java.util.List;

/** Reads rows that are held in memory. Small batches share a morsel, and large ones are cut. */
final class BufferSource implements MorselSource {
  private record Piece(Batch batch, int from, int end) {}

  private final List<List<Piece>> morsels = new ArrayList<>();

  BufferSource(List<Batch> batches, int morselSize) {
    int room = 0;
    for (Batch batch : batches) {
      for (int from = 0; from < batch.size(); ) {
        int count = Math.min(morselSize, batch.size() - from);
        if (count > room) {
          morsels.add(new ArrayList<>());
          room = morselSize;
        }
        morsels.getLast().add(new Piece(batch, from, from + count));
        room -= count;
        from += count;
      }
    }
  }

  @Override
  public int morselCount() {
    return morsels.size();
  }

  @Override
  public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
    for (Piece piece : morsels.get(morsel)) {
      if (!worker.emitRows(piece.batch(), piece.from(), piece.end(), consumer)) {
        return false;
      }
    }
    return true;
  }
}
