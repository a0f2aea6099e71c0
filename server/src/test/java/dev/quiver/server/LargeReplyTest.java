package dev.quiver.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Internals;
import dev.quiver.server.state.ServerLimits;
import org.junit.jupiter.api.Test;

/** The text of a large row is charged to the memory limit for as long as the server has it. */
class LargeReplyTest {
  private static final String ROWS = "'query': 'FOR n IN 1..2 RETURN (FOR d IN c RETURN d)'";

  @Test
  void aLargeRowIsSentOrRefusedAndThenFreed() {
    try (TestServer server = TestServer.with(ServerLimits.DEFAULT)) {
      Client client = server.client();
      server.database().catalog().createCollection("c");
      server.database().query("FOR i IN 1..60000 INSERT {i, t: SHA1(i)} INTO c").close();
      var queries = Internals.engine(server.database()).memory().queries();

      Client.Answer refused = client.post("/_api/cursor", "{" + ROWS + ", 'memoryLimit': 4000000}");
      assertThat(refused.errorNumber()).isEqualTo(32);
      assertThat(refused.text()).contains("a single value");
      assertThat(queries.used()).isZero();

      Client.Answer first =
          client.post(
              "/_api/cursor", "{" + ROWS + ", 'batchSize': 1, 'options': {'allowRetry': true}}");
      assertThat(first.json().at("/result/0/59999/i").asInt()).isEqualTo(60000);
      String cursor = "/_api/cursor/" + first.json().get("id").asText();
      assertThat(client.post(cursor + "/2", "").json().at("/result/0").size()).isEqualTo(60000);
      assertThat(client.post(cursor + "/2", "").json().at("/result/0").size()).isEqualTo(60000);
      assertThat(queries.used()).isPositive();
      client.send("DELETE", cursor, "");
      assertThat(queries.used()).isZero();
    }
  }
}
