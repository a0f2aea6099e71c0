package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.ValueCollector;
import java.util.function.Consumer;

/**
 * Gives a chunk's documents their file's constants, and then the options' mapping. It passes the
 * events straight on, unless the options need each document whole.
 */
abstract class MappedOutput implements ChunkOutput {
  private final boolean skipErrors;
  private final ImportLog log;
  private final int chunk;
  private final DocumentWriter writer;
  private final DocumentWriter reshaping;

  /** For {@code check}, see {@link DocumentSink#check}. */
  MappedOutput(
      ReadOptions options,
      ObjectValue constants,
      DocumentWriter target,
      Consumer<ObjectValue> check,
      ImportLog log,
      int chunk) {
    this.skipErrors = options.skipErrors();
    this.log = log;
    this.chunk = chunk;
    reshaping =
        !options.needsWholeDocuments()
            ? target
            : new ValueCollector(
                value -> {
                  ObjectValue document =
                      DocumentReshaper.apply(options.mapping(), (ObjectValue) value);
                  if (options.skipErrors()) {
                    check.accept(document);
                  }
                  target.write(document);
                });
    writer = constants.size() == 0 ? reshaping : new ConstantAttributes(reshaping, constants);
  }

  /** Whether the problem ends the read even where broken rows are skipped. */
  boolean isFatal(AqlException problem) {
    return false;
  }

  @Override
  public final DocumentWriter writer() {
    return writer;
  }

  @Override
  public final void reject(String place, AqlException problem) {
    String message = place + ": " + problem.getMessage();
    if (!skipErrors || isFatal(problem)) {
      throw new AqlException(problem.code(), message, null, problem);
    }
    ((ValueCollector) reshaping).discard();
    if (writer instanceof ConstantAttributes adding) {
      adding.discard();
    }
    log.skip(chunk, message);
  }

  @Override
  public final void note(String message) {
    log.note(message);
  }
}
