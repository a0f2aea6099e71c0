package dev.quiver.store;

import java.time.Duration;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The collections for which a transaction waits before it takes its snapshot.
 *
 * @param shared those that it will write alongside other writers
 * @param exclusive those to have alone: it waits for their writers, and later ones wait for it
 * @param patience how long to wait for each before failing with error 18
 * @param cancelled whether to give up waiting
 */
public record LockRequest(
    Set<String> shared, Set<String> exclusive, Duration patience, BooleanSupplier cancelled) {
  public static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(60);
}
