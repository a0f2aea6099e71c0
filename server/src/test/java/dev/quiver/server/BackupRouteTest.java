package dev.quiver.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupRouteTest {
  private static final String CREATE = "/_admin/backup/create";

  @TempDir Path folder;
  @TempDir Path backups;

  @Test
  void copiesEveryDatabase() {
    String id;
    try (TestServer server = TestServer.withBackups(folder, backups)) {
      Client client = server.client();
      client.post("/_api/database", "{'name': 'shop'}");
      client.post("/_db/shop/_api/collection", "{'name': 'c'}");
      client.post("/_db/shop/_api/document/c", "{'_key': 'k'}");
      Client.Answer answer = client.post(CREATE, "{'label': 'monday'}");
      assertThat(answer.status()).isEqualTo(201);
      id = answer.json().at("/result/id").asText();
      assertThat(id).endsWith("Z_monday");
      assertThat(client.post("/_db/shop" + CREATE, "").status()).isEqualTo(403);
    }
    try (TestServer restored = TestServer.stored(backups.resolve(id), false)) {
      assertThat(restored.client().get("/_db/shop/_api/document/c/k").status()).isEqualTo(200);
    }
  }

  @Test
  void writesOnlyUnderTheFolderThatTheServerWasGiven() {
    try (TestServer server = TestServer.withBackups(folder, backups)) {
      for (String label : List.of("../up", "/root", "a/b", "a\\\\b", "..", "")) {
        assertThat(server.client().post(CREATE, "{'label': '" + label + "'}").status())
            .isEqualTo(400);
      }
      assertThat(backups).isEmptyDirectory();
    }
    try (TestServer server = TestServer.stored(folder, false)) {
      Client.Answer answer = server.client().post(CREATE, "");
      assertThat(answer.status()).isEqualTo(403);
      assertThat(answer.text()).contains("--backup-dir");
    }
  }
}
