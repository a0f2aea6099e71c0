package dev.quiver.store;

import static dev.quiver.store.Documents.TINY;
import static dev.quiver.store.Documents.generate;
import static dev.quiver.store.Documents.insert;
import static dev.quiver.store.Documents.texts;
import static dev.quiver.store.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.transaction.Stores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a full disk a database opens, and dropping and truncating make room. */
class FullDiskTest {
  @TempDir Path folder;

  private boolean full;

  /** A full disk takes no byte, except over those that a file already has. */
  private Store open() {
    return Script.open(
        folder,
        step -> {
          boolean grows =
              step.equals("write block")
                  || step.equals("append to log")
                  || (step.equals("write manifest")
                      && Files.size(folder.resolve("manifest.new")) == 0);
          if (full && grows) {
            throw new IOException("No space left on device");
          }
        });
  }

  /** Two collections, each with rows in files and more than a row group of them in the log. */
  private List<String> fillTheDisk() {
    try (Store store = open()) {
      for (String name : List.of("big", "kept")) {
        Documents.load(store, name, generate(40, row -> "{'s': 'x" + row % 2 + "'}"));
      }
      for (int row = 0; row < 40; row++) {
        insert(store, "big", "{'s': 'logged'}");
        insert(store, "kept", "{'s': 'logged'}");
      }
      full = true;
      return texts(store, "kept");
    }
  }

  private long blockFiles() {
    return folder.toFile().list((_, name) -> name.endsWith(".arrow")).length;
  }

  private static void truncate(Store store, String name) {
    try (StoreTransaction transaction = store.begin()) {
      transaction.writer(name).truncate();
      transaction.commit();
    }
  }

  private void assertWritesAgain(List<String> kept) {
    try (Store store = open()) {
      assertThat(texts(store, "kept")).isEqualTo(kept);
      full = false;
      store.createCollection("later", CollectionType.DOCUMENT);
    }
    try (Store store = open()) {
      assertThat(texts(store, "kept")).isEqualTo(kept);
      assertThat(store.check()).isEmpty();
    }
  }

  @Test
  void itOpensAndStoresTheLogOnceThereIsRoom() {
    assertWritesAgain(fillTheDisk());
  }

  @Test
  void droppingDeletesFiles() {
    List<String> kept = fillTheDisk();
    Store store = open();
    try (store) {
      assertFails(ErrorCode.CANNOT_WRITE_FILE, () -> insert(store, "kept", "{}"));
      long before = blockFiles();
      store.dropCollection("big");
      assertThat(blockFiles()).isEqualTo(before / 2).isPositive();
    }
    assertThat(store.heldBytes()).isZero();
    try (Store reader = Stores.open(folder, TINY.withReadOnly(true));
        Snapshot snapshot = reader.snapshot()) {
      assertThat(snapshot.findCollection("big")).isNull();
    }
    assertWritesAgain(kept);
  }

  @Test
  void truncatingDeletesFilesAndLaterWritesCount() {
    List<String> kept = fillTheDisk();
    try (Store store = open()) {
      long before = blockFiles();
      truncate(store, "big");
      assertThat(blockFiles()).isEqualTo(before / 2).isPositive();
      full = false;
      insert(store, "big", "{'s': 'new'}");
      full = true;
    }
    try (Store store = open()) {
      assertThat(texts(store, "big", "_id", "_rev"))
          .containsExactly("{'_key':'1000000081','s':'new'}");
    }
    assertWritesAgain(kept);
  }

  @Test
  void emptyingEveryCollectionEmptiesTheLog() {
    fillTheDisk();
    try (Store store = open()) {
      truncate(store, "kept");
      store.dropCollection("big");
      assertThat(folder.toFile().listFiles((_, name) -> name.startsWith("log-")))
          .singleElement()
          .satisfies(log -> assertThat(log).isEmpty());
    }
    assertWritesAgain(List.of());
  }

  @Test
  void commitsCountAfterALogThatWasCutBeforeTheTruncation() throws IOException {
    fillTheDisk();
    try (Store store = open()) {
      truncate(store, "big");
    }
    Files.write(
        folder.toFile().listFiles((_, name) -> name.startsWith("log-"))[0].toPath(), new byte[0]);
    full = false;
    try (Store store = open()) {
      insert(store, "big", "{}");
      try (Store reader = Stores.open(folder, TINY.withReadOnly(true))) {
        assertThat(texts(reader, "big")).hasSize(1);
      }
    }
  }
}
