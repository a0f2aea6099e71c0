package dev.quiver.store.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionType;
import dev.quiver.store.Snapshot;
import dev.quiver.store.block.RefCounted;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The next state of the database while it is being made. It holds all that it refers to. */
public final class DraftState implements AutoCloseable {
  private final DatabaseState base;
  private final SortedMap<String, CollectionState> collections;
  private final Map<String, CollectionEditor> editors = new LinkedHashMap<>();
  private final List<RefCounted> held = new ArrayList<>();
  private Map<String, SortedMap<String, Value>> entries;
  private long catalogVersion;

  /** Takes over one of the caller's holds on the base. */
  public DraftState(DatabaseState base) {
    this.base = base;
    collections = new TreeMap<>(base.collections());
    entries = base.entries();
    catalogVersion = base.catalogVersion();
  }

  public DatabaseState base() {
    return base;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(collections.keySet());
  }

  /** The editors that have been asked for, by collection. */
  public Map<String, CollectionEditor> editors() {
    return Collections.unmodifiableMap(editors);
  }

  public @Nullable CollectionState find(String name) {
    CollectionEditor editor = editors.get(name);
    return editor == null ? collections.get(name) : editor.state();
  }

  public CollectionState collection(String name) {
    CollectionState collection = find(name);
    if (collection == null) {
      throw Snapshot.noCollection(name);
    }
    return collection;
  }

  public CollectionEditor editor(String name) {
    CollectionEditor editor = editors.get(name);
    if (editor == null) {
      editor = new CollectionEditor(collection(name), held::add);
      editors.put(name, editor);
    }
    return editor;
  }

  public void create(
      CollectionIdentity lineage,
      String name,
      CollectionType type,
      ObjectValue properties,
      Dictionaries dictionaries) {
    checkFree(name);
    CollectionState collection =
        CollectionState.empty(lineage, name, type, properties, dictionaries);
    held.add(collection.layout.holds);
    collections.put(name, collection);
    catalogVersion++;
  }

  public void drop(String name) {
    collection(name);
    collections.remove(name);
    editors.remove(name);
    catalogVersion++;
  }

  public void rename(String name, String newName) {
    CollectionEditor editor = editor(name);
    checkFree(newName);
    editor.rename(newName);
    drop(name);
    collections.put(newName, editor.state());
  }

  public void setProperties(String name, ObjectValue properties) {
    CollectionEditor editor = editor(name);
    editor.reset(editor.state().withProperties(properties));
    catalogVersion++;
  }

  public void putEntry(String kind, String name, @Nullable Value definition) {
    SortedMap<String, Value> ofKind =
        new TreeMap<>(entries.getOrDefault(kind, Collections.emptySortedMap()));
    if (definition == null) {
      ofKind.remove(name);
    } else {
      if (kind.equals(Snapshot.VIEWS) && !ofKind.containsKey(name)) {
        checkFree(name);
      }
      ofKind.put(name, definition);
    }
    entries = new TreeMap<>(entries);
    entries.put(kind, Collections.unmodifiableSortedMap(ofKind));
    catalogVersion++;
  }

  public boolean hasEntry(String kind, String name) {
    return entries.getOrDefault(kind, Collections.emptySortedMap()).containsKey(name);
  }

  /** The state so far, which the caller holds. */
  public DatabaseState build() {
    SortedMap<String, CollectionState> next = new TreeMap<>(collections);
    editors.forEach((name, editor) -> next.put(name, editor.state()));
    return new DatabaseState(next, entries, catalogVersion);
  }

  private void checkFree(String name) {
    Names.checkCollection(name);
    if (collections.containsKey(name)) {
      throw new AqlException(
          ErrorCode.DUPLICATE_NAME, "duplicate name: there is a collection '" + name + "' already");
    }
    if (entries.getOrDefault(Snapshot.VIEWS, Collections.emptySortedMap()).containsKey(name)) {
      throw new AqlException(
          ErrorCode.DUPLICATE_NAME, "duplicate name: there is a view '" + name + "' already");
    }
  }

  @Override
  public void close() {
    editors.values().forEach(CollectionEditor::end);
    held.forEach(RefCounted::release);
    base.release();
  }
}
