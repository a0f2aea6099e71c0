package dev.quiver.engine;

import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.OpenTransaction;
import dev.quiver.store.LockRequest;
import java.time.Duration;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a transaction begins. Immutable: each {@code with} method gives a changed copy. */
public final class TransactionOptions {
  private final @Nullable Set<String> write;
  private final Set<String> exclusive;
  private final boolean waitForSync;
  private final Duration lockTimeout;

  private TransactionOptions(
      @Nullable Set<String> write,
      Set<String> exclusive,
      boolean waitForSync,
      Duration lockTimeout) {
    this.write = write;
    this.exclusive = exclusive;
    this.waitForSync = waitForSync;
    this.lockTimeout = lockTimeout;
  }

  /** {@return options that allow writes to any collection, and wait 60 seconds for a lock} */
  public static TransactionOptions defaults() {
    return new TransactionOptions(null, Set.of(), false, LockRequest.DEFAULT_PATIENCE);
  }

  /**
   * {@return these options, with writes to any but these and the exclusive collections failing with
   * error 1652}
   */
  public TransactionOptions withWrite(Collection<String> collections) {
    return new TransactionOptions(Set.copyOf(collections), exclusive, waitForSync, lockTimeout);
  }

  /**
   * {@return these options, with the collections whose other writers wait for this transaction, as
   * it does for them}
   */
  public TransactionOptions withExclusive(Collection<String> collections) {
    return new TransactionOptions(write, Set.copyOf(collections), waitForSync, lockTimeout);
  }

  /** {@return these options, with whether the commit waits until the disk has the writes} */
  public TransactionOptions withWaitForSync(boolean enabled) {
    return new TransactionOptions(write, exclusive, enabled, lockTimeout);
  }

  /**
   * {@return these options, with how long to wait for a collection before failing with error 18}
   */
  public TransactionOptions withLockTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("lockTimeout must not be negative");
    }
    return new TransactionOptions(write, exclusive, waitForSync, timeout);
  }

  OpenTransaction begin(Engine engine) {
    return new OpenTransaction(engine, write, exclusive, waitForSync, lockTimeout);
  }
}
