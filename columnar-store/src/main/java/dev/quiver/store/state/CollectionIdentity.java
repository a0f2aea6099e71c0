package dev.quiver.store.state;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What all states of one collection share, from its creation until it is dropped. */
public record CollectionIdentity(
    StoreEnvironment environment, long id, KeyGenerator keys, Map<Class<?>, Object> attachments) {
  public CollectionIdentity(StoreEnvironment environment, long id, KeyGenerator keys) {
    this(environment, id, keys, new ConcurrentHashMap<>());
  }
}
