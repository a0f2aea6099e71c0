package dev.quiver.store;

import static dev.quiver.store.Documents.TINY;
import static dev.quiver.store.Documents.insert;
import static dev.quiver.store.Documents.texts;
import static dev.quiver.store.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.store.transaction.Stores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A backup is one committed state, whatever writers do meanwhile. */
class BackupTest {
  private static final StoreOptions READING = TINY.withReadOnly(true);
  private static final int STEPS = 4 * Script.ROUND;
  private static final List<String> EXPECTED = Script.expected(STEPS);

  @TempDir Path folder;

  private static String contents(Path backup) {
    try (Store store = Stores.open(backup, TINY)) {
      assertThat(store.check()).isEmpty();
      assertThat(store.warnings()).isEmpty();
      return Script.contents(store);
    }
  }

  @Test
  void underAWriteLoadItHasWhatWasAcknowledgedAndNothingHalfDone() {
    Path directory = folder.resolve("db");
    AtomicInteger done = new AtomicInteger();
    try (Store store = Stores.open(directory, TINY)) {
      CompletableFuture<Void> writer =
          CompletableFuture.runAsync(
              () -> {
                for (; done.get() < STEPS; done.incrementAndGet()) {
                  Script.run(store, done.get());
                }
              });
      for (int number = 0; number < 2 || !writer.isDone(); number++) {
        Path target = folder.resolve("backup" + number);
        int before = done.get();
        if (number % 2 == 0) {
          store.backup(target);
        } else {
          try (Store reader = Stores.open(directory, READING)) {
            reader.backup(target);
          }
        }
        int after = Math.min(STEPS, done.get() + 1);
        assertThat(contents(target)).isIn(EXPECTED.subList(before, after + 1));
      }
      writer.join();
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aReaderCopiesItsStateAfterTheWriterHasDeletedItsFiles() {
    try (Store store = Stores.open(folder.resolve("db"), TINY)) {
      for (int step = 0; step < 4; step++) {
        Script.run(store, step);
      }
      try (Store reader = Stores.open(folder.resolve("db"), READING)) {
        store.dropCollection("rows");
        reader.backup(folder.resolve("backup"));
      }
    }
    assertThat(contents(folder.resolve("backup"))).isEqualTo(EXPECTED.get(4));
  }

  @Test
  void aDatabaseInMemoryKeepsItsRevisionsKeysAndEntries() {
    List<String> rows;
    try (Store store = Stores.inMemory(TINY)) {
      for (int step = 0; step < 4; step++) {
        Script.run(store, step);
      }
      store.putEntry("kind", "name", Value.of(1));
      rows = texts(store, "other0");
      store.backup(folder);
    }
    assertThat(contents(folder)).isEqualTo(EXPECTED.get(4));
    try (Store store = Stores.open(folder, TINY);
        Snapshot snapshot = store.snapshot()) {
      assertThat(texts(store, "other0")).isEqualTo(rows);
      assertThat(snapshot.entries("kind")).containsEntry("name", Value.of(1));
      insert(store, "other0", "{}");
      assertThat(texts(store, "other0").getLast()).contains("1000000011");
    }
  }

  @Test
  void aFolderInUseIsLeftAloneAndDamageIsNotCopied() throws IOException {
    Path directory = folder.resolve("db");
    try (Store store = Stores.open(directory, TINY)) {
      Script.run(store, 0);
      assertFails(ErrorCode.DUPLICATE_NAME, () -> store.backup(directory));
      assertFails(ErrorCode.DUPLICATE_NAME, () -> store.backup(folder));
    }
    Path group = directory.toFile().listFiles((_, name) -> name.endsWith(".arrow"))[0].toPath();
    Files.write(group, new byte[(int) Files.size(group)]);
    try (Store store = Stores.open(directory, READING)) {
      assertThatThrownBy(() -> store.backup(folder.resolve("backup")))
          .hasMessageContaining(group + " is damaged");
    }
    assertThatThrownBy(() -> Stores.open(folder.resolve("backup"), TINY))
        .hasMessageContaining("has not finished");
  }

  /** The child stalls at a known place: it reads a further database whose manifest is a pipe. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aKilledBackupIsNoDatabaseAndCanBeMadeAgain() throws Exception {
    Path directory = folder.resolve("db");
    Path target = folder.resolve("backup");
    try (Store store = Stores.open(directory, TINY)) {
      Script.run(store, 0);
      Path pipe = Files.createDirectories(directory.resolve("databases/slow")).resolve("manifest");
      assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
      Process child = CrashTest.start(BackupTest.class, List.of(), directory, target.toString());
      try {
        while (child.isAlive() && !Files.exists(target.resolve("manifest"))) {
          Thread.sleep(5);
        }
        assertFails(ErrorCode.LOCKED, () -> store.backup(target));
      } finally {
        child.destroyForcibly().waitFor();
      }
      assertThatThrownBy(() -> Stores.open(target, TINY)).hasMessageContaining("has not finished");
      Files.delete(pipe);
      Script.run(store, 1);
      store.backup(target);
    }
    assertThat(contents(target)).isEqualTo(EXPECTED.get(2));
  }

  /** Backs up the database in the first directory to the second. */
  public static void main(String[] arguments) {
    try (Store store = Stores.open(Path.of(arguments[0]), READING)) {
      store.backup(Path.of(arguments[1]));
    }
  }
}
