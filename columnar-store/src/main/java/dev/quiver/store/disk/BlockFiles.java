package dev.quiver.store.disk;

import dev.quiver.store.block.BlockContent;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.state.CollectionIdentity;
import dev.quiver.store.state.CollectionLayout;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.KeyGenerator;
import dev.quiver.store.state.StoreEnvironment;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The files of row groups and dictionaries in a database's directory: written, mapped and retired.
 */
final class BlockFiles {
  private static final String SUFFIX = ".arrow";

  private final Path path;
  private final FaultInjector faults;
  private final LongSupplier numbers;
  private final AtomicLong mappedBytes = new AtomicLong();

  /** The files that the manifest names, each held once. */
  private Set<BlockFile> named = new LinkedHashSet<>();

  private Map<Long, DictionaryFiles> dictionaries = new HashMap<>();

  /** {@code numbers} gives each new file a name that none has had. */
  BlockFiles(Path path, FaultInjector faults, LongSupplier numbers) {
    this.path = path;
    this.faults = faults;
    this.numbers = numbers;
  }

  List<BlockFile> named() {
    return List.copyOf(named);
  }

  long mappedBytes() {
    return mappedBytes.get();
  }

  /** Writes a new file and maps it. No manifest names it yet. */
  BlockFile write(BlockContent content) {
    return map(BlockFile.write(path.resolve(numbers.getAsLong() + SUFFIX), content, faults));
  }

  @SuppressWarnings("MustBeClosedChecker") // The block closes the arena when it is freed.
  private BlockFile map(BlockFile.Seal seal) {
    Arena arena = Arena.ofShared();
    mappedBytes.addAndGet(seal.length());
    return new BlockFile(
        path,
        seal,
        arena,
        () -> {
          arena.close();
          mappedBytes.addAndGet(-seal.length());
        });
  }

  /** Maps the files that a manifest names, in place of any named so far, and gives their state. */
  DatabaseState load(Manifest manifest, StoreEnvironment environment) {
    named.forEach(BlockFile::release);
    named.clear();
    SortedMap<String, CollectionState> collections = new TreeMap<>();
    for (Manifest.CollectionEntry stored : manifest.collections()) {
      List<BlockFile> files = new ArrayList<>();
      for (BlockFile.Seal seal : stored.dictionaryFiles()) {
        files.add(keep(map(seal)));
      }
      DictionaryFiles words =
          DictionaryFiles.open(files, stored.dictionarySizes(), stored.id(), environment);
      dictionaries.put(stored.id(), words);
      List<SealedRowGroup> groups = new ArrayList<>();
      @Nullable RoaringBitmap[] deleted = new RoaringBitmap[stored.groups().size() + 1];
      for (Manifest.Group group : stored.groups()) {
        deleted[groups.size()] = group.deleted();
        groups.add(
            new SealedRowGroup(
                group.identity(),
                keep(map(group.file())),
                group.size(),
                group.firstKey(),
                words.dictionaries()));
      }
      KeyGenerator keys = new KeyGenerator(stored.properties().attribute("keyOptions"));
      keys.pass(stored.lastKey());
      CollectionLayout layout =
          new CollectionLayout(
              new CollectionIdentity(environment, stored.id(), keys),
              stored.name(),
              stored.type(),
              words.dictionaries(),
              groups);
      collections.put(stored.name(), new CollectionState(layout, stored.properties(), deleted, 0));
    }
    DatabaseState state = new DatabaseState(collections, manifest.entries(), 0);
    for (CollectionState collection : collections.values()) {
      collection.layout().release();
    }
    return state;
  }

  private BlockFile keep(BlockFile file) {
    file.kept = true;
    named.add(file);
    return file;
  }

  Checkpoint checkpoint() {
    return new Checkpoint();
  }

  /** The files that the next manifest will name. Closing deletes the new ones, unless it does. */
  final class Checkpoint implements AutoCloseable {
    private final Set<BlockFile> next = new LinkedHashSet<>();
    private final Map<Long, DictionaryFiles> nextDictionaries = new HashMap<>();
    private final List<BlockFile> made = new ArrayList<>();

    /** Writes and syncs what the disk lacks of a state, and gives the manifest's entries for it. */
    List<Manifest.CollectionEntry> write(DatabaseState state) {
      List<Manifest.CollectionEntry> collections = new ArrayList<>();
      for (CollectionState collection : state.collections().values()) {
        DictionaryFiles words = dictionaryFiles(collection, made);
        nextDictionaries.put(collection.id(), words);
        next.addAll(words.files());
        collections.add(describe(collection, words, next));
      }
      for (BlockFile file : next) {
        if (!named.contains(file)) {
          sync(file);
        }
      }
      return collections;
    }

    /** Call it once the manifest is in force. It gives the files for {@link #replaceNamed}. */
    Set<BlockFile> adopt() {
      dictionaries = nextDictionaries;
      return next;
    }

    @Override
    public void close() {
      made.forEach(BlockFile::release);
    }
  }

  static Manifest.CollectionEntry describeEmpty(CollectionState emptied) {
    return describe(
        emptied, DictionaryFiles.none(emptied.layout().dictionaries()), new HashSet<>());
  }

  private DictionaryFiles dictionaryFiles(CollectionState collection, List<BlockFile> made) {
    DictionaryFiles words = dictionaries.get(collection.id());
    if (words == null || words.dictionaries() != collection.layout().dictionaries()) {
      words = DictionaryFiles.none(collection.layout().dictionaries());
    }
    return words.extended(
        content -> {
          made.add(write(content));
          return made.getLast();
        });
  }

  private static Manifest.CollectionEntry describe(
      CollectionState collection, DictionaryFiles words, Set<BlockFile> files) {
    List<Manifest.Group> groups = new ArrayList<>();
    for (SealedRowGroup group : collection.layout().groups()) {
      BlockFile file = (BlockFile) group.block();
      files.add(file);
      groups.add(
          new Manifest.Group(
              group.identity(),
              group.size(),
              group.firstKey(),
              file.seal,
              collection.rowGroups().get(groups.size()).deleted()));
    }
    return new Manifest.CollectionEntry(
        collection.id(),
        collection.name(),
        collection.type(),
        collection.properties(),
        collection.layout().lineage().keys().last(),
        groups,
        words.files().stream().map(file -> file.seal).toList(),
        words.sizes());
  }

  private void sync(BlockFile file) {
    try {
      faults.before("sync block");
      if (Files.size(file.path()) != file.seal.length()) {
        throw Disk.damaged(file.path(), "it has changed since it was written");
      }
      file.sync();
    } catch (IOException e) {
      throw Disk.cannotWrite(file.path(), e);
    }
  }

  /** With {@code deleteOld}, the other files are deleted when the last snapshot lets go of them. */
  void replaceNamed(Set<BlockFile> next, boolean deleteOld) {
    for (BlockFile file : next) {
      file.kept = true;
      file.retain();
    }
    if (deleteOld) {
      for (BlockFile file : named) {
        file.kept = next.contains(file);
      }
    }
    named.forEach(BlockFile::release);
    named = next;
  }

  void close() {
    named.forEach(BlockFile::release);
  }
}
