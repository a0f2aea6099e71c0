package dev.quiver.store;

import static dev.quiver.store.Documents.TINY;
import static dev.quiver.store.Documents.insert;
import static dev.quiver.store.Documents.texts;
import static dev.quiver.store.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.transaction.Stores;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A second writer is kept out, and where that fails, nothing of its work is overwritten. */
@DisabledOnOs(OS.WINDOWS)
class SecondWriterTest {
  @TempDir Path folder;

  private static List<String> writeInAnotherProcess(Path directory) throws Exception {
    Process child = CrashTest.start(Script.class, List.of(), directory, "1");
    try (BufferedReader output = child.inputReader()) {
      return output.lines().toList();
    } finally {
      child.waitFor();
    }
  }

  @Test
  void theLockOutlastsCopyingAndDeletingItsFile() throws Exception {
    Path directory = folder.resolve("db");
    try (Store _ = Stores.open(directory, TINY)) {
      Files.copy(directory.resolve("lock"), folder.resolve("copy"));
      Files.delete(directory.resolve("lock"));
      assertThat(writeInAnotherProcess(directory))
          .singleElement()
          .asString()
          .contains("is open for writing in another process");
    }
    assertThat(writeInAnotherProcess(directory)).containsExactly("acknowledged");
  }

  @Test
  void commitsThatAnotherHasLoggedAreNotOverwritten() throws IOException {
    assertKeepsTheOthersWork(other -> {});
  }

  @Test
  void aManifestThatAnotherHasWrittenIsNotOverwritten() throws IOException {
    assertKeepsTheOthersWork(Store::checkpoint);
  }

  /** The other writer works on a copy, whose files then land in the directory. */
  private void assertKeepsTheOthersWork(Consumer<Store> lastStep) throws IOException {
    Path directory = folder.resolve("db");
    try (Store store = Stores.open(directory, TINY)) {
      store.createCollection("c", CollectionType.DOCUMENT);
      insert(store, "c", "{'n': 1}");
      Path copy = ModelTest.copy(directory, folder.resolve("copy"));
      try (Store other = Stores.open(copy, TINY)) {
        insert(other, "c", "{'n': 2}");
        lastStep.accept(other);
        for (String name : copy.toFile().list()) {
          Files.copy(
              copy.resolve(name), directory.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }
      }
      assertFails(ErrorCode.LOCKED, () -> insert(store, "c", "{'n': 3}"));
      assertFails(ErrorCode.LOCKED, () -> store.dropCollection("c"));
      assertThat(store.check()).singleElement().asString().startsWith("another process");
    }
    try (Store store = Stores.open(directory, TINY)) {
      assertThat(texts(store, "c", "_key", "_id", "_rev")).containsExactly("{'n':1}", "{'n':2}");
      assertThat(store.check()).isEmpty();
    }
  }
}
