package dev.quiver.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Closing a database frees its files, whatever was left open. */
class ClosingTest {
  @TempDir Path folder;

  private Database filled() {
    Database database = Database.open(folder);
    database.catalog().createCollection("c");
    database.query("FOR i IN 1..20000 INSERT {i, s: CONCAT(i % 3)} INTO c").close();
    return database;
  }

  @Test
  void anOpenTransactionAndAppenderAreDiscarded() {
    filled().close();
    Database database = Database.open(folder);
    Transaction transaction = database.begin();
    transaction.query("FOR i IN 1..10000 INSERT {i} INTO c").close();
    Appender appender = database.appender("c");
    appender.append(Map.of("s", "new"));
    assertThat(database.engine().store().heldBytes()).isPositive();
    database.close();
    assertThat(database.engine().store().heldBytes()).isZero();
    assertThatThrownBy(transaction::commit).hasMessageContaining("the database is closed");
    assertThatThrownBy(appender::commit).hasMessageContaining("the database is closed");
    transaction.close();
    appender.close();
    try (Database again = Database.open(folder)) {
      assertThat(again.query("RETURN LENGTH(c)").toList(Integer.class)).containsExactly(20000);
    }
  }

  @Test
  void aTransactionThatIsWritingStopsFirst() throws InterruptedException {
    Database database = filled();
    CountDownLatch running = new CountDownLatch(1);
    database
        .catalog()
        .createFunction(
            "TEST::RUNNING",
            false,
            _ -> {
              running.countDown();
              return true;
            });
    Transaction transaction = database.begin();
    CompletableFuture<Cursor> write =
        CompletableFuture.supplyAsync(
            () ->
                transaction.query(
                    "FOR d IN c FOR i IN 1..10000 FILTER TEST::RUNNING(i) INSERT {i} INTO c"));
    running.await();
    database.close();
    assertThatThrownBy(write::join).hasCauseInstanceOf(QuiverException.class);
    assertThat(database.engine().store().heldBytes()).isZero();
  }
}
