package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.fails;
import static dev.quiver.tests.writes.Queries.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.Transaction;
import dev.quiver.engine.TransactionOptions;
import dev.quiver.engine.internal.DocumentOperations;
import dev.quiver.store.write.WriteOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransactionsTest {
  private static final String KEYS = "FOR d IN c SORT d._key RETURN d._key";
  private final Database database = Database.inMemory();

  @BeforeEach
  void create() {
    database.catalog().createCollection("c");
    database.catalog().createCollection("d");
    run(database, "INSERT {_key: 'a', n: 0} INTO c");
  }

  @AfterEach
  void close() {
    closeWithoutLeaks(database);
  }

  @Test
  void seesItsSnapshotAndItsOwnWritesWhichOthersSeeAtCommit() {
    try (Transaction transaction = database.begin()) {
      run(transaction, "INSERT {_key: 'b'} INTO c");
      run(database, "INSERT {_key: 'x'} INTO c");
      fails(1210, () -> run(transaction, "FOR k IN ['c', 'b'] INSERT {_key: k} INTO c"));
      assertThat(run(transaction, KEYS)).isEqualTo("['a', 'b']");
      assertThat(run(database, KEYS)).isEqualTo("['a', 'x']");
      transaction.commit();
      fails(1654, () -> run(transaction, KEYS));
      fails(1654, transaction::commit);
    }
    assertThat(run(database, KEYS)).isEqualTo("['a', 'b', 'x']");
  }

  @Test
  void closingDiscardsTheWritesAndLeavesCursorsReadable() {
    Cursor cursor;
    try (Transaction transaction = database.begin()) {
      run(transaction, "FOR i IN 1..3 INSERT {i} INTO d");
      cursor =
          transaction.query(
              "FOR x IN d RETURN x.i", Map.of(), QueryOptions.defaults().withStream(true));
    }
    assertThat(cursor.toList(Integer.class)).containsExactly(1, 2, 3);
    assertThat(run(database, "RETURN LENGTH(d)")).isEqualTo("[0]");
  }

  @Test
  void traversalsSeeTheTransactionsEdgesAndForgetThemAfterAnAbort() {
    database.catalog().createEdgeCollection("e");
    String walk = "FOR v IN OUTBOUND 'c/a' e RETURN v._key";
    assertThat(run(database, walk)).isEqualTo("[]");
    try (Transaction transaction = database.begin()) {
      run(transaction, "INSERT {_key: 'b'} INTO c INSERT {_from: 'c/a', _to: NEW._id} INTO e");
      assertThat(run(transaction, walk)).isEqualTo("['b']");
      assertThat(run(database, walk)).isEqualTo("[]");
    }
    run(database, "INSERT {_from: 'c/a', _to: 'c/a'} INTO e");
    assertThat(run(database, walk)).isEqualTo("['a']");
  }

  @Test
  void theLaterOfTwoWritersOfADocumentFailsWhole() {
    try (Transaction transaction = database.begin()) {
      run(transaction, "UPDATE 'a' WITH {n: 1} IN c INSERT {} INTO d");
      run(database, "UPDATE 'a' WITH {n: 2} IN c");
      fails(1200, transaction::commit);
    }
    assertThat(run(database, "RETURN [DOCUMENT('c/a').n, LENGTH(d)]")).isEqualTo("[[2,0]]");
  }

  @Test
  void onlyDeclaredCollectionsCanBeWritten() {
    try (Transaction transaction =
        database.begin(TransactionOptions.defaults().withWrite(List.of("c")))) {
      fails(1652, () -> run(transaction, "INSERT {} INTO d"));
      fails(1652, () -> run(transaction, "INSERT {} INTO c OPTIONS {exclusive: true}"));
      assertThat(run(transaction, "INSERT {n: LENGTH(d)} INTO c RETURN NEW.n")).isEqualTo("[0]");
    }
    fails(
        1203,
        () -> database.begin(TransactionOptions.defaults().withExclusive(List.of("nowhere"))));
  }

  @Test
  void writersWaitForAnExclusiveTransactionAndThenSeeItsWrites() {
    TransactionOptions alone = TransactionOptions.defaults().withExclusive(List.of("c"));
    String count = "UPSERT {_key: 'a'} INSERT {} UPDATE {n: OLD.n + 1} IN c RETURN NEW.n";
    try (Transaction transaction = database.begin(alone)) {
      CompletableFuture<String> waiting = CompletableFuture.supplyAsync(() -> run(database, count));
      fails(18, () -> database.begin(alone.withLockTimeout(Duration.ofMillis(20))));
      fails(
          1500,
          () ->
              database.query(
                  count, Map.of(), QueryOptions.defaults().withMaxRuntime(Duration.ofMillis(1))));
      assertThat(run(database, KEYS)).isEqualTo("['a']");
      run(transaction, count);
      transaction.commit();
      assertThat(waiting.join()).isEqualTo("[2]");
    }
  }

  @Test
  void writesByKeyNeverConflictAndAreRefusedOneByOne() {
    DocumentOperations documents = Internals.documents(database, null);
    WriteOptions options = WriteOptions.DEFAULT;
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            n ->
                documents.write(
                    "c",
                    options,
                    modifier ->
                        modifier.change(
                            Value.of("a"), Json.parse("{\"n" + n + "\": 1}"), false, options)));
    assertThat(documents.find("c", "a").size()).isEqualTo(204);
    List<Value> items = List.of(Value.of("b"), Value.of("a"));
    assertThat(
            documents.writeAll(
                "c", options, items, (modifier, key) -> modifier.remove(key, false, options)))
        .extracting(outcome -> outcome.refusal() == null)
        .containsExactly(false, true);
    assertThat(documents.find("c", "a")).isNull();
  }

  @Test
  void aReadOnlyDatabaseRefusesEveryWrite(@TempDir Path folder) {
    try (Database writer = Database.open(folder)) {
      writer.catalog().createCollection("c");
      run(writer, "INSERT {_key: 'a'} INTO c");
      fails(28, () -> Database.open(folder));
      try (Database reader = Database.open(folder, DatabaseOptions.defaults().withReadOnly(true));
          Transaction transaction = reader.begin()) {
        fails(11, () -> run(reader, "REMOVE 'a' IN c OPTIONS {ignoreErrors: true}"));
        fails(11, () -> run(transaction, "INSERT {} INTO c"));
        fails(11, () -> reader.catalog().truncateCollection("c"));
        assertThat(run(transaction, KEYS)).isEqualTo("['a']");
      }
    }
  }
}
