package dev.quiver.engine;

import dev.quiver.engine.internal.EngineSettings;
import dev.quiver.engine.internal.Tuning;
import dev.quiver.store.memory.DatabaseMemory;
import java.nio.file.Path;

/** How a database is opened. Immutable: each {@code with} method gives a changed copy. */
public final class DatabaseOptions {

  private final EngineSettings settings;
  private final boolean warmUp;

  DatabaseOptions(EngineSettings settings, boolean warmUp) {
    this.warmUp = warmUp;
    this.settings = settings;
  }

  /**
   * {@return all cores and the system's temporary folder} Without a memory limit, queries may hold
   * 70% of the JVM's largest heap, and documents and indexes what they need.
   */
  public static DatabaseOptions defaults() {

    return new DatabaseOptions(
        new EngineSettings(
            "_system",
            Runtime.getRuntime().availableProcessors(),
            DatabaseMemory.UNLIMITED,
            Path.of(System.getProperty("java.io.tmpdir")),
            false,
            Tuning.DEFAULT),
        false);
  }

  /** {@return these options, with the most threads that one query uses} */
  public DatabaseOptions withThreads(int threads) {
    requirePositive(threads, "threads");
    return new DatabaseOptions(
        new EngineSettings(
            settings.name(),
            threads,
            settings.memoryLimit(),
            settings.spillDirectory(),
            settings.readOnly(),
            settings.tuning()),
        warmUp);
  }

  /**
   * {@return these options, with the bytes that the database may hold, on the heap and outside it}
   * Its queries, indexes and documents share them; mapped files do not count.
   */
  public DatabaseOptions withMemoryLimit(long bytes) {
    requirePositive(bytes, "the memory limit");
    return new DatabaseOptions(
        new EngineSettings(
            settings.name(),
            settings.threads(),
            bytes,
            settings.spillDirectory(),
            settings.readOnly(),
            settings.tuning()),
        warmUp);
  }

  /** {@return these options, with the folder for what does not fit the memory limit} */
  public DatabaseOptions withSpillDirectory(Path directory) {
    return new DatabaseOptions(
        new EngineSettings(
            settings.name(),
            settings.threads(),
            settings.memoryLimit(),
            directory,
            settings.readOnly(),
            settings.tuning()),
        warmUp);
  }

  /** {@return these options, with whether every write is refused} */
  public DatabaseOptions withReadOnly(boolean readOnly) {
    return new DatabaseOptions(
        new EngineSettings(
            settings.name(),
            settings.threads(),
            settings.memoryLimit(),
            settings.spillDirectory(),
            readOnly,
            settings.tuning()),
        warmUp);
  }

  /**
   * {@return these options, with whether opening starts a warm-up} For some seconds, background
   * threads then run made-up queries on made-up data, so that the JIT has compiled the engine
   * before the first real query. They pause while any database of the process runs a query or an
   * import. A process warms up once, and not with a heap below 400 MB.
   */
  public DatabaseOptions withWarmUp(boolean warmUp) {
    return new DatabaseOptions(settings, warmUp);
  }

  boolean warmsUp() {
    return warmUp;
  }

  EngineSettings settings() {
    return settings;
  }

  private static void requirePositive(long value, String what) {
    if (value <= 0) {
      throw new IllegalArgumentException(what + " must be positive, not " + value);
    }
  }
}
