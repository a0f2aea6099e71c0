package dev.quiver.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.server.http.Account;
import dev.quiver.server.state.ServerLimits;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console's routes, without a browser. */
class ConsoleRoutesTest {
  @Test
  void servesItsFilesAndNoOthers() {
    try (TestServer server = TestServer.with(ServerLimits.DEFAULT)) {
      Client client = server.client();
      Client.Answer page = client.get("/");
      assertThat(page.headers().firstValue("content-security-policy").orElseThrow())
          .contains("default-src 'none'", "script-src 'self';")
          .doesNotContain("unsafe");
      assertThat(
              java.util.regex.Pattern.compile("(?:src|href)=\"([^\"]+)")
                  .matcher(page.text())
                  .results())
          .isNotEmpty()
          .allSatisfy(link -> assertThat(client.get(link.group(1)).status()).isEqualTo(200));
      for (String path :
          List.of("none.js", "style", "..%2FAssets.class", "..%2Fweb%2Fmain.js", "lib/x/y.js")) {
        assertThat(client.get("/console/" + path).status()).as(path).isIn(400, 404);
      }
    }
  }

  @Test
  void keepsDataBehindThePassword() {
    try (TestServer server = TestServer.secured(new Account("root", "sesame"), null)) {
      Client client = server.client();
      assertThat(client.get("/console/main.js").status()).isEqualTo(200);
      for (String path : List.of("catalog", "language", "paths/c", "attributes/c")) {
        assertThat(client.get("/_console/" + path).status()).as(path).isEqualTo(401);
      }
      for (String path : List.of("run/1", "download/csv", "import/c")) {
        assertThat(client.post("/_console/" + path, "{}").status()).as(path).isEqualTo(401);
      }
    }
  }

  @Test
  void importsEdgesWithProgressAndDownloadsWithoutWriting() {
    try (TestServer server = TestServer.with(ServerLimits.DEFAULT)) {
      Client client = server.client();
      String path = "/_console/import/paid?from=a&to=b&fromCollection=p&toCollection=q";
      assertThat(client.post(path, "a,b,note\n1,2,=1+1\n").text())
          .startsWith("{\"percent\":")
          .contains("\"created\":1");
      assertThat(client.post(path + "&onDuplicate=perhaps", "").status()).isEqualTo(400);

      String download = "/_console/download/csv";
      assertThat(client.post(download, "{'query': 'FOR e IN paid REMOVE e IN paid'}").status())
          .isEqualTo(400);
      assertThat(
              client
                  .post(download, "{'query': 'FOR e IN paid RETURN {to: e._to, note: e.note}'}")
                  .text()
                  .lines())
          .containsExactly("to,note", "q/2,'=1+1");
    }
  }

  @Test
  void importsNothingWhenReadOnly(@TempDir Path folder) {
    try (TestServer server = TestServer.stored(folder, true)) {
      assertThat(server.client().post("/_console/import/c", "a\n1\n").status()).isEqualTo(403);
    }
  }
}
