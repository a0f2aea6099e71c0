package dev.quiver.server.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.TransactionOptions;
import dev.quiver.server.state.StreamTransaction.Status;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The stream transactions of a server. */
public final class Transactions {
  private static final int REMEMBERED = 10_000;

  private final ServerLimits limits;
  private final Supplier<String> ids;
  private final Semaphore places;
  private final Map<String, StreamTransaction> running = new ConcurrentHashMap<>();

  /** The latest that have ended, so that a repeated commit or abort gets the same answer. */
  private final SequencedMap<String, StreamTransaction> ended = new LinkedHashMap<>();

  Transactions(ServerLimits limits, Supplier<String> ids) {
    this.limits = limits;
    this.ids = ids;
    places = new Semaphore(limits.transactions());
  }

  /** Begins one that may read only the given collections, or without them any. */
  public StreamTransaction begin(
      ServedDatabase served, TransactionOptions options, @Nullable Set<String> readable) {
    if (!places.tryAcquire()) {
      throw ServerLimits.reached(
          limits.transactions(), "open transactions", "commit or abort some");
    }
    try {
      StreamTransaction begun =
          new StreamTransaction(
              ids.get(),
              served,
              served.database().begin(options),
              readable,
              limits.transactionIdle());
      running.put(begun.id(), begun);
      return begun;
    } catch (RuntimeException | Error e) {
      places.release();
      throw e;
    }
  }

  public synchronized StreamTransaction get(ServedDatabase served, String id) {
    if (!id.matches("0*[1-9]\\d*")) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "a transaction's id is a positive number, not '" + id + "'");
    }
    StreamTransaction found = running.getOrDefault(id, ended.get(id));
    if (found == null || found.served() != served) {
      throw new AqlException(ErrorCode.TRANSACTION_NOT_FOUND, "transaction '" + id + "' not found");
    }
    return found;
  }

  public List<StreamTransaction> running(Predicate<ServedDatabase> which) {
    return running.values().stream()
        .filter(each -> which.test(each.served()))
        .sorted(Comparator.comparing(StreamTransaction::id))
        .toList();
  }

  /** See {@link StreamTransaction#end}. */
  public boolean end(StreamTransaction transaction, Status wanted) {
    try {
      return transaction.end(wanted);
    } finally {
      retire(transaction);
    }
  }

  void expire() {
    running.values().stream()
        .filter(StreamTransaction::isIdle)
        .forEach(each -> end(each, Status.ABORTED));
  }

  void abortAll(Predicate<ServedDatabase> which) {
    running(which).forEach(each -> end(each, Status.ABORTED));
    synchronized (this) {
      ended.values().removeIf(each -> which.test(each.served()));
    }
  }

  private synchronized void retire(StreamTransaction transaction) {
    if (running.remove(transaction.id()) != null) {
      places.release();
      ended.put(transaction.id(), transaction);
      if (ended.size() > REMEMBERED) {
        ended.pollFirstEntry();
      }
    }
  }
}
