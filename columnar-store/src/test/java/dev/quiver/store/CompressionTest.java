package dev.quiver.store;

import static dev.quiver.store.Documents.generate;
import static dev.quiver.store.Documents.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.store.transaction.Stores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The encodings that only large columns get: each must be small, and give back what it took. */
class CompressionTest {
  private static final int ROWS = 20_000;

  @TempDir Path folder;

  private static long wide(long seed) {
    return seed * 0x9E3779B97F4A7C15L;
  }

  @Test
  void runsOfWideIntegersAreStoredOnce() throws IOException {
    assertThat(storedBytes(row -> "{'n':" + wide(row / 9) + "}")).isLessThan(2L * ROWS);
  }

  @Test
  void repeatedWideIntegersAreCoded() throws IOException {
    assertThat(storedBytes(row -> "{'n':" + (row % 11 == 0 ? null : wide(row % 97)) + "}"))
        .isLessThan(3L * ROWS);
  }

  @Test
  void aLargeDictionaryIsCompressed() throws IOException {
    // Neighbours share more than a byte can count, nothing, or all of the shorter one.
    IntFunction<String> text =
        entry ->
            switch (entry % 50) {
              case 0 -> "";
              case 1 -> "ü😀" + wide(entry);
              case 2, 3 -> entry / 50 + "x".repeat(600 + entry % 2);
              default -> "start ".repeat(50) + entry + " end".repeat(70);
            };
    assertThat(storedBytes(row -> "{'s':'" + text.apply(row % 3000) + "'}")).isLessThan(300_000);
  }

  /** Loads the rows twice, the second time after reopening, and gives the size after the first. */
  private long storedBytes(IntFunction<String> json) throws IOException {
    Path database = folder.resolve("db");
    List<String> expected = IntStream.range(0, 2 * ROWS).mapToObj(json).toList();
    try (Store store = Stores.open(database, StoreOptions.DEFAULT)) {
      Documents.load(store, "c", generate(ROWS, json));
    }
    long bytes;
    try (Stream<Path> files = Files.walk(database)) {
      bytes = files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
    try (Store store = Stores.open(database, StoreOptions.DEFAULT)) {
      Documents.load(store, "c", generate(ROWS, row -> json.apply(ROWS + row)));
    }
    try (Store store = Stores.open(database, StoreOptions.DEFAULT)) {
      assertThat(texts(store, "c", "_key", "_id", "_rev")).isEqualTo(expected);
      assertThat(store.check()).isEmpty();
    }
    return bytes;
  }
}
