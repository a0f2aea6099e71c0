package dev.quiver.exec.window;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Sink;
import dev.quiver.exec.spill.SpillFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a WINDOW in their order, as blocks in memory or, once that is short, on disk. */
final class WindowBuffer {
  /**
   * One batch of the rows.
   *
   * @param held the rows, unless they are in the file under {@code number}
   * @param first with {@code last}, the measures of its first and last row; NaN unless all rows
   *     have one, in order
   */
  record Block(int morsel, int size, @Nullable Batch held, int number, double first, double last) {}

  private final ExecutionScope scope;
  private final MemoryBudget memory;
  private final List<Block> blocks = new ArrayList<>();
  private final boolean measured;
  private @Nullable SpillFile file;

  /**
   * Drains the rows, whose last column is their measure if they are {@code measured}. Else their
   * positions are.
   */
  WindowBuffer(Pipeline rows, boolean measured, ExecutionScope scope, MemoryBudget memory) {
    this.scope = scope;
    this.measured = measured;
    // The rest is for the rows at work, and for the operators around.
    this.memory = memory.child(memory.limit() / 4);
    rows.drain(
        scope,
        _ ->
            new Sink() {
              private int morsel;

              @Override
              public void begin(int number) {
                morsel = number;
              }

              @Override
              public boolean accept(Batch batch) {
                add(morsel, batch.copy());
                return true;
              }
            });
    blocks.sort(Comparator.comparingInt(Block::morsel));
    long position = 0;
    for (int index = 0; !measured && index < blocks.size(); index++) {
      Block block = blocks.get(index);
      blocks.set(
          index,
          new Block(
              block.morsel,
              block.size,
              block.held,
              block.number,
              (double) position,
              (double) (position + block.size - 1)));
      position += block.size;
    }
  }

  private void add(int morsel, Batch rows) {
    double[] measures = measured ? storedMeasures(rows) : new double[1];
    int size = measured ? rows.size() : 1;
    boolean ascending = true;
    for (int row = 0; row < size; row++) {
      ascending &= measures[row] >= measures[Math.max(0, row - 1)];
    }
    boolean held = !scope.query().settings().forceSpilling() && memory.tryReserve(rows.footprint());
    Block block =
        new Block(
            morsel,
            rows.size(),
            held ? rows : null,
            held ? -1 : file().write(rows),
            ascending ? measures[0] : Double.NaN,
            measures[size - 1]);
    synchronized (blocks) {
      blocks.add(block);
    }
  }

  private synchronized SpillFile file() {
    file = file == null ? SpillFile.create(scope) : file;
    return file;
  }

  List<Block> blocks() {
    return blocks;
  }

  /** Whether all rows have a measure, and none a lesser one than the row before. */
  boolean isAscending() {
    return IntStream.range(0, blocks.size())
        .allMatch(
            index ->
                blocks.get(index).first
                    >= (index == 0 ? Double.NEGATIVE_INFINITY : blocks.get(index - 1).last));
  }

  Batch read(int index) {
    Block block = blocks.get(index);
    return block.held != null ? block.held : file().read(block.number);
  }

  /** Writes the measures of a block, which has been read, at a place. */
  void measure(int index, Batch rows, double[] line, int at) {
    if (measured) {
      System.arraycopy(storedMeasures(rows), 0, line, at, rows.size());
    } else {
      double first = blocks.get(index).first;
      for (int row = 0; row < rows.size(); row++) {
        line[at + row] = first + row;
      }
    }
  }

  private static double[] storedMeasures(Batch rows) {
    return ((DoubleVector) rows.column(rows.columns().length - 1)).values();
  }
}
