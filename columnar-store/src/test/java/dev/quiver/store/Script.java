package dev.quiver.store;

import dev.quiver.core.error.AqlException;
import dev.quiver.store.disk.DatabaseDirectory;
import dev.quiver.store.disk.FaultInjector;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.transaction.Stores;
import dev.quiver.store.transaction.VersionedStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A fixed series of steps, each all or nothing, whose result is known after any number of them. As
 * a program, it runs them on a directory and prints a line for each that is acknowledged.
 */
final class Script {
  static final int ROUND = 7;

  private Script() {}

  static Store open(Path directory, FaultInjector faults) {
    DatabaseDirectory files = DatabaseDirectory.open(directory, Documents.TINY, faults);
    return new VersionedStore(files.options(), files, DatabaseMemory.unlimited());
  }

  static void run(Store store, int step) {
    switch (step % ROUND) {
      case 0 ->
          Documents.load(
              store,
              "rows",
              Documents.generate(
                  12, row -> "{'_key': '" + step + "-" + row + "', 'text': 'round " + step + "'}"));
      case 1 -> store.createCollection("other" + step / ROUND, CollectionType.DOCUMENT);
      case 2, 3, 5 -> {
        try (StoreTransaction transaction = store.begin()) {
          for (int row = 0; row < 3; row++) {
            transaction
                .writer("rows")
                .remove(step / ROUND * ROUND + "-" + (row + 3 * (step % ROUND - 2)));
          }
          for (int row = 0; row < 5; row++) {
            transaction
                .writer("other" + step / ROUND)
                .insert(Documents.parse("{'step': " + step + "}"));
          }
          if (step % ROUND == 3) {
            transaction.requireSync();
          }
          transaction.commit();
        }
      }
      case 4 -> store.checkpoint();
      default -> store.compact("rows");
    }
  }

  static String contents(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.collections().stream()
          .map(
              collection ->
                  collection.name()
                      + Documents.texts(
                          store,
                          collection.name(),
                          "_id",
                          "_rev",
                          collection.name().equals("rows") ? "" : "_key"))
          .toList()
          .toString();
    }
  }

  /** The contents after each number of steps from none up to {@code steps}. */
  static List<String> expected(int steps) {
    try (Store store = Stores.inMemory(Documents.TINY)) {
      List<String> states = new ArrayList<>(List.of(contents(store)));
      for (int step = 0; step < steps; step++) {
        run(store, step);
        states.add(contents(store));
      }
      return states;
    }
  }

  /**
   * Takes a directory and a number of steps. Reports each change of the disk, and waits to be told
   * to go on.
   */
  public static void main(String[] arguments) {
    boolean asks = arguments.length > 2;
    try {
      Store store =
          open(
              Path.of(arguments[0]),
              step -> {
                if (asks) {
                  System.out.println(step);
                  if (System.in.read() < 0) {
                    throw new IllegalStateException("the parent is gone");
                  }
                }
              });
      for (int step = 0; step < Integer.parseInt(arguments[1]); step++) {
        run(store, step);
        System.out.println("acknowledged");
      }
    } catch (AqlException e) {
      System.out.println(e.getMessage());
    }
    Runtime.getRuntime().halt(0);
  }
}
