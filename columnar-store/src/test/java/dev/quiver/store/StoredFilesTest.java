package dev.quiver.store;

import static dev.quiver.store.Documents.TINY;
import static dev.quiver.store.Documents.generate;
import static dev.quiver.store.Documents.insert;
import static dev.quiver.store.Documents.texts;
import static dev.quiver.store.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.store.transaction.Stores;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredFilesTest {
  private static final StoreOptions READING = TINY.withReadOnly(true);

  @TempDir Path folder;

  private Path database() {
    return folder.resolve("db");
  }

  private List<Path> files(String pattern) throws IOException {
    try (Stream<Path> files = Files.walk(database())) {
      return files
          .filter(
              file ->
                  Files.isRegularFile(file)
                      && database().relativize(file).toString().matches(pattern))
          .sorted()
          .toList();
    }
  }

  private static void flip(Path file, int position) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[position] ^= 4;
    Files.delete(file);
    Files.write(file, bytes);
  }

  private List<String> fill() {
    try (Store store = Stores.open(database(), TINY)) {
      Documents.load(
          store,
          "c",
          generate(
              8,
              row ->
                  "{'_key': 'k"
                      + row
                      + "', 'n': "
                      + (row * 10)
                      + ", 's': 'x"
                      + row % 2
                      + "', 'l': ["
                      + row
                      + ".5]}"));
      return texts(store, "c");
    }
  }

  @Test
  void aChangedByteIsNamedAndNeverMisread() throws IOException {
    List<String> expected = fill();
    assertThat(files(".*arrow|manifest")).hasSize(3);
    for (Path file : files(".*arrow|manifest")) {
      for (int position = 0; position < Files.size(file); position += 13) {
        flip(file, position);
        try (Store store = Stores.open(database(), READING)) {
          assertThat(store.check()).singleElement().asString().contains(file.toString());
          assertThat(texts(store, "c")).isEqualTo(expected);
        } catch (AqlException e) {
          assertThat(e.getMessage()).contains(file.toString());
        }
        flip(file, position);
      }
    }
  }

  @Test
  void aCollectionWithoutItsFilesCanStillBeDropped() throws IOException {
    fill();
    Path group = files(".*arrow").getFirst();
    Files.delete(group);
    try (Store store = Stores.open(database(), TINY)) {
      assertThatThrownBy(() -> texts(store, "c"))
          .hasMessage("cannot read " + group + ": it is missing");
      store.dropCollection("c");
      assertThat(store.check()).isEmpty();
    }
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    fill();
    flip(database().resolve("manifest"), 8);
    assertThatThrownBy(() -> Stores.open(database(), TINY))
        .hasMessageContaining("manifest has format version 6");
  }

  @Test
  void aDirectoryWithOtherFilesIsLeftAlone() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    assertFails(ErrorCode.DATABASE_NOT_FOUND, () -> Stores.open(folder, TINY));
    assertFails(ErrorCode.DATABASE_NOT_FOUND, () -> Stores.open(database(), READING));
    assertThat(folder.toFile().list()).containsExactly("notes.txt");
  }

  @Test
  void oneWritesAndOthersRead() {
    try (Store store = Stores.open(database(), TINY)) {
      store.createCollection("c", CollectionType.DOCUMENT);
      insert(store, "c", "{}");
      assertFails(ErrorCode.LOCKED, () -> Stores.open(database(), TINY));
      try (Store reader = Stores.open(database(), READING)) {
        assertThat(texts(reader, "c")).isEqualTo(texts(store, "c")).hasSize(1);
        assertFails(ErrorCode.FORBIDDEN, () -> insert(reader, "c", "{}"));
      }
    }
  }

  @Test
  void aTornLogLosesOnlyItsLastCommitAndDamageBeforeThatIsNamed() throws IOException {
    int[] ends = new int[3];
    try (Store store = Stores.open(folder.resolve("open"), TINY)) {
      store.createCollection("c", CollectionType.DOCUMENT);
      for (int commit = 0; commit < ends.length; commit++) {
        insert(store, "c", "{'n': " + commit + "}");
        ends[commit] = (int) Files.size(folder.resolve("open/log-1"));
      }
      ModelTest.copy(folder.resolve("open"), database());
    }
    Path log = database().resolve("log-1");
    byte[] whole = Files.readAllBytes(log);
    for (int position : new int[] {1, ends[0] - 1, ends[0] + 20}) {
      flip(log, position);
      assertThatThrownBy(() -> Stores.open(database(), TINY))
          .hasMessageContaining(log + " is damaged");
      flip(log, position);
    }
    for (int length = ends[1]; length < ends[2]; length++) {
      Files.write(
          log,
          Arrays.copyOf(
              Arrays.copyOf(whole, length), length % 2 == 0 ? length : length / 3 + ends[2]));
      try (Store store = Stores.open(database(), READING)) {
        assertThat(texts(store, "c").size())
            .isEqualTo(Arrays.mismatch(Files.readAllBytes(log), whole) == whole.length ? 3 : 2);
      }
    }
    Files.write(log, Arrays.copyOf(whole, ends[2] - 9));
    try (Store store = Stores.open(database(), TINY)) {
      insert(store, "c", "{'n': 3}");
      try (Store reader = Stores.open(database(), READING)) {
        assertThat(texts(reader, "c", "_key", "_id", "_rev"))
            .containsExactly("{'n':0}", "{'n':1}", "{'n':3}");
      }
    }
  }

  @Test
  void aBrokenEndOfTheLogIsReportedAndKept() throws IOException {
    int firstEnd;
    try (Store store = Stores.open(folder.resolve("open"), TINY)) {
      store.createCollection("c", CollectionType.DOCUMENT);
      insert(store, "c", "{}");
      firstEnd = (int) Files.size(folder.resolve("open/log-1"));
      insert(store, "c", "{}");
      assertThat(store.warnings()).isEmpty();
      ModelTest.copy(folder.resolve("open"), database());
    }
    Path log = database().resolve("log-1");
    flip(log, (int) Files.size(log) - 2);
    byte[] tail = Arrays.copyOfRange(Files.readAllBytes(log), firstEnd, (int) Files.size(log));
    try (Store reader = Stores.open(database(), READING)) {
      assertThat(reader.warnings())
          .isEqualTo(reader.check())
          .singleElement()
          .asString()
          .startsWith(log + " ends in " + tail.length + " bytes, from byte " + firstEnd);
      assertThat(files("cut-.*")).isEmpty();
    }
    for (int opening = 0; opening < 2; opening++) {
      try (Store store = Stores.open(database(), TINY)) {
        Path kept = files("cut-.*").getFirst();
        assertThat(kept).hasBinaryContent(tail);
        assertThat(store.warnings()).singleElement().asString().contains(kept.toString());
        assertThat(store.check()).isEmpty();
        assertThat(texts(store, "c")).hasSize(1);
      }
    }
    Files.delete(files("cut-.*").getFirst());
    try (Store store = Stores.open(database(), TINY)) {
      assertThat(store.warnings()).isEmpty();
    }
  }

  @Test
  void arrowReadsARowGroup() throws IOException {
    fill();
    try (RootAllocator allocator = new RootAllocator();
        ArrowFileReader reader =
            new ArrowFileReader(FileChannel.open(files(".*arrow").getFirst()), allocator)) {
      assertThat(reader.loadNextBatch()).isTrue();
      assertThat(reader.getVectorSchemaRoot().getVector("3 n").getObject(0))
          .hasToString("[0,10,20,30,40,50,60,70]");
    }
  }

  @Test
  void filesLastAsLongAsTheirReaders() throws IOException {
    fill();
    try (Store store = Stores.open(database(), TINY)) {
      Path group = files(".*arrow").getFirst();
      try (Snapshot snapshot = store.snapshot()) {
        store.dropCollection("c");
        assertThat(group).exists();
        assertThat(Documents.all(snapshot.collection("c")).getLast().attribute("s"))
            .isEqualTo(Value.of("x1"));
      }
      assertThat(files(".*arrow")).isEmpty();
    }
  }

  @Test
  void dictionariesGrowAcrossCheckpointsInFewFiles() throws IOException {
    List<String> expected = List.of();
    for (int round = 0; round < 12; round++) {
      try (Store store = Stores.open(database(), TINY)) {
        String document = "{'" + (round % 3) + "': 'v" + round + "'}";
        Documents.load(store, "c", generate(8, _ -> document));
        assertThat(texts(store, "c").subList(0, expected.size())).isEqualTo(expected);
        expected = texts(store, "c");
      }
    }
    assertThat(files(".*arrow")).hasSize(12 + 4);
  }

  @Test
  void derivedDataLastsAsLongAsItsSource() throws IOException {
    fill();
    try (Store store = Stores.open(database(), TINY);
        Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot collection = snapshot.collection("c");
      collection.writeDerived(
          "x",
          null,
          List.of(MemorySegment.ofArray(new int[] {1, 2}), MemorySegment.ofArray(new int[] {3})));
      collection.writeDerived(
          "x", collection.rowGroups().getFirst(), List.of(MemorySegment.ofArray(new int[] {4})));
    }
    try (Store store = Stores.open(database(), TINY);
        Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot collection = snapshot.collection("c");
      assertThat(collection.readDerived("x", null).toArray(ValueLayout.JAVA_INT))
          .containsExactly(1, 2, 3);
      assertThat(
              collection
                  .readDerived("x", collection.rowGroups().getFirst())
                  .toArray(ValueLayout.JAVA_INT))
          .containsExactly(4);
      store.compact("c");
      assertThat(files("derived.*")).hasSize(1);
      flip(files("derived.*").getFirst(), 0);
      assertThat(collection.readDerived("x", null)).isNull();
      assertThat(store.check()).hasSize(1);
      store.dropCollection("c");
      assertThat(files("derived.*")).isEmpty();
    }
  }
}
