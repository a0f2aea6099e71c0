package dev.quiver.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Internals;
import dev.quiver.server.state.ServerLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.*;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.zip.GZIPOutputStream;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Limits refuse at once, and what clients leave behind is freed. */
@Timeout(120)
class ResourcesTest {
  private static final String POST = "POST /_api/cursor HTTP/1.1\r\nHost: localhost\r\n";
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final ServerLimits ONE_OF_EACH = new ServerLimits(1000, 1, 1, 1, LONG, LONG);

  @Test
  void bodiesAreLimitedHoweverTheyArrive() throws IOException {
    try (TestServer server = TestServer.with(ONE_OF_EACH)) {
      Client client = server.client();
      assertThat(client.raw(POST + "Content-Length: 1001\r\n\r\n")).startsWith("HTTP/1.1 413");
      assertThat(client.raw(POST + "Transfer-Encoding: chunked\r\n\r\n3e9\r\n ".repeat(1001)))
          .startsWith("HTTP/1.1 413");
      for (int length : List.of(1000, 1001)) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(packed)) {
          String query = "{\"query\": \"RETURN 1\"}";
          stream.write(
              (query + " ".repeat(length - query.length())).getBytes(StandardCharsets.UTF_8));
        }
        assertThat(
                client
                    .send(
                        "POST",
                        "/_api/cursor",
                        BodyPublishers.ofByteArray(packed.toByteArray()),
                        "content-encoding",
                        "gzip")
                    .status())
            .isEqualTo(length == 1000 ? 201 : 413);
      }
    }
  }

  @Test
  void aQueryPastTheLimitIsRefusedAndOneThatRunsCanBeKilled() throws InterruptedException {
    try (TestServer server = TestServer.with(ONE_OF_EACH)) {
      Client client = server.client();
      CompletableFuture<Client.Answer> sleeper = sleep(client);
      assertThat(client.post("/_api/cursor", "{'query': 'RETURN 1'}").status()).isEqualTo(503);
      client.send(
          "DELETE",
          "/_api/query/" + client.get("/_api/query/current").json().at("/0/id").asText(),
          "");
      assertThat(sleeper.join().errorNumber()).isEqualTo(1500);
      assertThat(client.post("/_api/cursor", "{'query': 'RETURN 1'}").status()).isEqualTo(201);
    }
  }

  @Test
  void abandonedCursorsExpireAndGiveTheirMemoryBack() throws InterruptedException {
    try (TestServer server = TestServer.with(ONE_OF_EACH)) {
      Client client = server.client();
      String query =
          "{'query': 'FOR i IN 1..100000 RETURN i', 'ttl': %s, 'options': {'stream': %s}}";
      for (boolean stream : List.of(false, true)) {
        String kept =
            client.post("/_api/cursor", query.formatted(300, stream)).json().get("id").asText();
        await(() -> held(server) > 0);
        assertThat(client.post("/_api/cursor", query.formatted(300, stream)).text())
            .contains("503", "open cursors");
        client.send("DELETE", "/_api/cursor/" + kept, "");
        String abandoned =
            client.post("/_api/cursor", query.formatted(0.05, stream)).json().get("id").asText();
        await(() -> held(server) == 0 && client.get("/_api/query/current").json().isEmpty());
        assertThat(client.post("/_api/cursor/" + abandoned, "").errorNumber()).isEqualTo(1600);
      }
    }
  }

  @Test
  void anAbandonedTransactionIsAbortedAndFreesItsLock() throws InterruptedException {
    String begin = "{'collections': {'exclusive': 'c'}}";
    try (TestServer server = TestServer.with(ONE_OF_EACH)) {
      server.database().catalog().createCollection("c");
      assertThat(server.client().post("/_api/transaction/begin", begin).status()).isEqualTo(201);
      assertThat(server.client().post("/_api/transaction/begin", begin).status()).isEqualTo(503);
    }
    try (TestServer server =
        TestServer.with(new ServerLimits(1000, 1, 1, 1, Duration.ofMillis(50), LONG))) {
      Client client = server.client();
      server.database().catalog().createCollection("c");
      String id = client.post("/_api/transaction/begin", begin).json().at("/result/id").asText();
      await(() -> client.get("/_api/transaction").json().get("transactions").isEmpty());
      assertThat(client.post("/_api/document/c", "{}", "x-arango-trx-id", id).status())
          .isEqualTo(410);
      assertThat(client.post("/_api/transaction/begin", begin).status()).isEqualTo(201);
    }
  }

  @Test
  void aLongQueryOutlastsTheIdleTimeoutAndAStalledBodyDoesNot() throws Exception {
    try (TestServer server =
            TestServer.with(new ServerLimits(1000, 2, 1, 1, LONG, Duration.ofMillis(400)));
        HttpClient second = HttpClient.newHttpClient()) {
      String sleep = "{\"query\": \"RETURN SLEEP(1)\"}";
      var upgraded =
          second
              .sendAsync(
                  HttpRequest.newBuilder(server.service().uri().resolve("/_api/version")).build(),
                  HttpResponse.BodyHandlers.discarding())
              .thenCompose(
                  _ ->
                      second.sendAsync(
                          HttpRequest.newBuilder(server.service().uri().resolve("/_api/cursor"))
                              .POST(BodyPublishers.ofString(sleep))
                              .build(),
                          HttpResponse.BodyHandlers.discarding()));
      assertThat(server.client().post("/_api/cursor", sleep).status()).isEqualTo(201);
      assertThat(upgraded.join().version()).isEqualTo(HttpClient.Version.HTTP_2);
      assertThat(upgraded.join().statusCode()).isEqualTo(201);
      assertThat(server.client().raw(POST + "Content-Length: 9\r\n\r\n{"))
          .startsWith("HTTP/1.1 408");
    }
  }

  @Test
  void stoppingAnswersTheQueriesThatItCancels() throws InterruptedException {
    try (TestServer server = TestServer.with(ServerLimits.DEFAULT)) {
      CompletableFuture<Client.Answer> sleeper = sleep(server.client());
      server.service().close();
      assertThat(sleeper.join().errorNumber()).isEqualTo(1500);
      assertThat(held(server)).isZero();
    }
  }

  @Test
  void arrowCarriesTheWholeResultAndKeepsNothing() throws Exception {
    String type = "application/vnd.apache.arrow.stream";
    try (TestServer server = TestServer.with(ONE_OF_EACH);
        HttpClient client = HttpClient.newHttpClient();
        RootAllocator allocator = new RootAllocator()) {
      HttpResponse<InputStream> response =
          client.send(
              HttpRequest.newBuilder(server.service().uri().resolve("/_api/cursor"))
                  .header("accept", type)
                  .POST(
                      BodyPublishers.ofString(
                          "{\"query\": \"FOR i IN 1..3000 RETURN {i, text: CONCAT('n', i)}\"}"))
                  .build(),
              HttpResponse.BodyHandlers.ofInputStream());
      assertThat(response.headers().firstValue("content-type")).contains(type);
      try (ArrowStreamReader reader = new ArrowStreamReader(response.body(), allocator)) {
        assertThat(reader.loadNextBatch()).isTrue();
        assertThat(reader.getVectorSchemaRoot().getVector("i").getObject(2999)).isEqualTo(3000L);
        assertThat(reader.getVectorSchemaRoot().getVector("text").getObject(0)).hasToString("n1");
        assertThat(reader.loadNextBatch()).isFalse();
      }
      assertThat(
              server
                  .client()
                  .post(
                      "/_api/cursor",
                      "{'query': 'FOR i IN 1..3000 RETURN i < 2999 || FAIL()', 'options':"
                          + " {'stream': true}}",
                      "accept",
                      type)
                  .errorNumber())
          .isEqualTo(1569);
      await(() -> held(server) == 0);
    }
  }

  private static CompletableFuture<Client.Answer> sleep(Client client) throws InterruptedException {
    CompletableFuture<Client.Answer> answer =
        CompletableFuture.supplyAsync(
            () -> client.post("/_api/cursor", "{'query': 'RETURN SLEEP(100)'}"),
            work -> new Thread(work).start());
    await(() -> !client.get("/_api/query/current").json().isEmpty());
    return answer;
  }

  private static long held(TestServer server) {
    return Internals.engine(server.database()).memory().queries().used();
  }

  /** The test's timeout fails a condition that never comes. */
  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(10);
    }
  }
}
