package dev.quiver.exec.write;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.store.write.WriteResult;
import java.util.function.IntFunction;

/** What a kind of write does with its input rows. */
interface RowWriter {
  /** Evaluates what the batch's writes need, and gives what does the write for a row of it. */
  IntFunction<WriteResult> prepare(Batch batch, Worker worker);
}
