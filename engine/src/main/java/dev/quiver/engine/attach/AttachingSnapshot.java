package dev.quiver.engine.attach;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.block.RefCounted;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A snapshot of the store, and of each attached collection from when it is first asked for. */
final class AttachingSnapshot implements Snapshot {
  /** The attached collections that a snapshot and those retained from it have seen. */
  private static final class Seen extends RefCounted {
    final Map<String, AttachedCollection> collections = new ConcurrentHashMap<>();

    @Override
    protected void free() {
      collections.values().forEach(AttachedCollection::release);
    }
  }

  private final Snapshot stored;
  private final Map<String, Attachment> attachments;
  private final Seen seen;
  private final AtomicBoolean closed = new AtomicBoolean();

  AttachingSnapshot(Snapshot stored, Map<String, Attachment> attachments) {
    this(stored, attachments, new Seen());
  }

  private AttachingSnapshot(Snapshot stored, Map<String, Attachment> attachments, Seen seen) {
    this.stored = stored;
    this.attachments = attachments;
    this.seen = seen;
  }

  @Override
  public @Nullable CollectionSnapshot findCollection(String name) {
    Attachment attachment = attachments.get(name);
    return attachment == null
        ? stored.findCollection(name)
        : seen.collections.computeIfAbsent(name, _ -> attachment.current());
  }

  @Override
  public List<CollectionSnapshot> collections() {
    List<CollectionSnapshot> all = new ArrayList<>(stored.collections());
    for (String name : attachments.keySet()) {
      try {
        CollectionSnapshot attached = collection(name);
        var _ = attached.type();
        all.add(attached);
      } catch (AqlException _) {
        // Files that are gone or damaged fail the queries that read them, and not every listing.
      }
    }
    all.sort(Comparator.comparing(CollectionSnapshot::name));
    return all;
  }

  @Override
  public SortedMap<String, Value> entries(String kind) {
    return stored.entries(kind);
  }

  @Override
  public long catalogVersion() {
    return stored.catalogVersion();
  }

  @Override
  public Snapshot retain() {
    seen.retain();
    return new AttachingSnapshot(stored.retain(), attachments, seen);
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      stored.close();
      seen.release();
    }
  }
}
