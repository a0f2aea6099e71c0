package dev.quiver.server.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.time.Duration;

/**
 * What clients may ask of a server, over all its databases.
 *
 * @param bodyBytes the largest body of a request, unpacked
 * @param queries the most that run at once
 * @param cursors the most that are open
 * @param transactions the most that are open
 * @param transactionIdle how long a transaction may go unused before it is aborted
 * @param connectionIdle how long a connection may be silent, while no route is at work for it
 */
public record ServerLimits(
    long bodyBytes,
    int queries,
    int cursors,
    int transactions,
    Duration transactionIdle,
    Duration connectionIdle) {
  public static final ServerLimits DEFAULT =
      new ServerLimits(64L << 20, 128, 1024, 1024, Duration.ofMinutes(1), Duration.ofMinutes(5));

  static AqlException reached(int limit, String what, String advice) {
    return new AqlException(
        ErrorCode.HTTP_SERVICE_UNAVAILABLE,
        "the server has reached its limit of " + limit + " " + what + "; " + advice);
  }
}
