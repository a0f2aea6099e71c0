package dev.quiver.engine.attach;

import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.load.InputFiles;
import dev.quiver.store.Store;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A name for some files. Whenever these have changed, it stands for a new {@link
 * AttachedCollection}.
 */
public final class Attachment implements AutoCloseable {
  /** Imports files as the attached collection, into some store. */
  public interface Importer {
    /** All documents get the revision, if there is one. */
    void load(InputFiles files, Store target, @Nullable Long revision);
  }

  /**
   * How files are attached.
   *
   * @param importsOnWrite whether a write imports them into the database, in place of failing
   * @param notes takes what the user should know of guesses about the files, from any thread
   */
  public record Options(
      ReadOptions reading, Importer importer, boolean importsOnWrite, Consumer<String> notes) {}

  private final String name;
  private final InputFiles origin;
  private final Options options;
  private final AttachedCollection.Resources resources;
  private @Nullable AttachedCollection latest;

  /** Takes over the files. */
  Attachment(
      String name, InputFiles origin, Options options, AttachedCollection.Resources resources) {
    this.name = name;
    this.origin = origin;
    this.options = options;
    this.resources = resources;
  }

  /** The collection as its files are now. The caller must release it. */
  synchronized AttachedCollection current() {
    InputFiles files = origin.current();
    if (latest == null || !latest.hasFiles(files)) {
      AttachedCollection changed = new AttachedCollection(name, files, options, resources);
      if (latest != null) {
        latest.release();
      }
      latest = changed;
    }
    latest.retain();
    return latest;
  }

  boolean importsOnWrite() {
    return options.importsOnWrite();
  }

  void importInto(Store store) {
    try (InputFiles files = origin.current()) {
      options.importer().load(files, store, null);
    }
  }

  @Override
  public synchronized void close() {
    if (latest != null) {
      latest.release();
      latest = null;
    }
    origin.close();
  }
}
