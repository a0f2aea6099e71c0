package dev.quiver.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.server.http.Account;
import dev.quiver.server.launch.Certificates;
import dev.quiver.server.state.ServerLimits;
import java.io.IOException;
import java.net.http.*;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SafetyTest {
  @TempDir Path folder;

  @Test
  void pagesOfOtherOriginsAreRefused() throws IOException {
    try (TestServer server = TestServer.with(ServerLimits.DEFAULT)) {
      Client client = server.client();
      for (String origin : List.of("https://other.example", "null", "http://127.0.0.1:1")) {
        assertThat(
                client
                    .post(
                        "/_api/collection",
                        "{'name': 'c'}",
                        "origin",
                        origin,
                        "content-type",
                        "text/plain")
                    .status())
            .isEqualTo(403);
      }
      assertThat(server.database().catalog().collections()).isEmpty();
      assertThat(
              client
                  .get(
                      "/_api/version", "sec-fetch-site", "cross-site", "sec-fetch-mode", "navigate")
                  .status())
          .isEqualTo(403);
      assertThat(client.get("/_api/version", "origin", server.service().uri().toString()).status())
          .isEqualTo(200);
      String request = "GET /_api/version HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n\r\n";
      assertThat(client.raw(request.formatted("127.0.0.1.other.example")))
          .startsWith("HTTP/1.1 403")
          .contains("--allow-host");
      for (String host : List.of("localhost:1", "[::1]:1", "DB.example")) {
        assertThat(client.raw(request.formatted(host))).startsWith("HTTP/1.1 200");
      }
    }
  }

  @Test
  void malformedHttpGetsAnErrorBody() throws IOException {
    try (TestServer server = TestServer.with(ServerLimits.DEFAULT)) {
      for (String target :
          List.of(
              "/_api/collection/%zz",
              "/../../manifest", "/_api/collection?excludeSystem=%", "/a b")) {
        assertThat(
                server
                    .client()
                    .raw(
                        "GET "
                            + target
                            + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"))
            .startsWith("HTTP/1.1 400")
            .contains("{\"error\":true,\"code\":400,\"errorNum\":400,")
            .doesNotContain("Exception");
      }
      assertThat(server.client().post("/_api/cursor", "[".repeat(100_000)).errorNumber())
          .isEqualTo(600);
    }
  }

  @Test
  void aPasswordGuardsEveryRoute() {
    try (TestServer server = TestServer.secured(new Account("root", "pä:ss"), null);
        TestServer other = TestServer.secured(new Account("root", "pä:ss"), null)) {
      Client client = server.client();
      assertThat(client.get("/_api/version").headers().firstValue("www-authenticate")).isPresent();
      assertThat(
              client
                  .get("/_api/version", "x-omit-www-authenticate", "1")
                  .headers()
                  .firstValue("www-authenticate"))
          .isEmpty();
      assertThat(client.get("/_db/nil/_api/nothing").status()).isEqualTo(401);
      assertThat(client.post("/_open/auth", "{'username': 'root', 'password': 'pä'}").status())
          .isEqualTo(401);
      assertThat(client.post("/_open/auth", "{}").status()).isEqualTo(400);
      String token = logIn(client);
      for (String wrong :
          List.of(
              basic("root:"),
              basic("ann:pä:ss"),
              "Basic !",
              "Bearer",
              "Bearer a.b.c",
              "Bearer " + logIn(other.client()),
              "Bearer " + token.substring(0, token.lastIndexOf('.') + 1))) {
        assertThat(client.get("/_api/version", "authorization", wrong).status())
            .as(wrong)
            .isEqualTo(401);
      }
      for (String right : List.of(basic("root:pä:ss"), "bearer " + token)) {
        assertThat(
                client
                    .post(
                        "/_api/cursor",
                        "{'query': 'RETURN CURRENT_USER()'}",
                        "authorization",
                        right)
                    .json()
                    .at("/result/0")
                    .asText())
            .isEqualTo("root");
      }
    }
  }

  @Test
  void tlsServesBothProtocols() throws Exception {
    Path file = folder.resolve("keys.p12");
    assertThat(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-alias",
                    "a",
                    "-dname",
                    "CN=test",
                    "-ext",
                    "san=ip:127.0.0.1",
                    "-storepass",
                    "secret",
                    "-keystore",
                    file.toString())
                .start()
                .waitFor())
        .isZero();
    KeyStore keys = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
    Path certificate = pem("CERTIFICATE", keys.getCertificate("a").getEncoded());
    Path key = pem("PRIVATE KEY", keys.getKey("a", "secret".toCharArray()).getEncoded());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(keys);
    SSLContext trusting = SSLContext.getInstance("TLS");
    trusting.init(null, trust.getTrustManagers(), null);
    try (TestServer server = TestServer.secured(null, Certificates.read(certificate, key))) {
      for (HttpClient.Version version : HttpClient.Version.values()) {
        try (HttpClient client =
            HttpClient.newBuilder().sslContext(trusting).version(version).build()) {
          HttpResponse<String> response =
              client.send(
                  HttpRequest.newBuilder(server.service().uri().resolve("/_api/version")).build(),
                  HttpResponse.BodyHandlers.ofString());
          assertThat(response.version()).isEqualTo(version);
          assertThat(response.body()).contains("arango");
        }
      }
    }
    assertThatThrownBy(() -> Certificates.read(certificate, certificate))
        .hasMessageContaining("BEGIN PRIVATE KEY");
    Path stranger =
        pem(
            "PRIVATE KEY",
            java.security.KeyPairGenerator.getInstance("EC")
                .generateKeyPair()
                .getPrivate()
                .getEncoded());
    assertThatThrownBy(() -> Certificates.read(certificate, stranger))
        .hasMessageContaining("do not belong together");
  }

  @Test
  void databasesStayInTheirFolderAndSurviveARestart() {
    Path root = folder.resolve("db");
    try (TestServer server = TestServer.stored(root, false)) {
      for (String name : List.of("shop", "a..\\\\..", "%2e%2e", "gone")) {
        assertThat(server.client().post("/_api/database", "{'name': '" + name + "'}").status())
            .isEqualTo(201);
      }
      server.client().post("/_db/shop/_api/collection", "{'name': 'c'}");
      server.client().post("/_db/shop/_api/document/c", "{'_key': 'k'}");
      assertThat(server.client().send("DELETE", "/_api/database/..%2F..", "").status())
          .isEqualTo(404);
      assertThat(server.client().send("DELETE", "/_api/database/gone", "").status()).isEqualTo(200);
    }
    assertThat(folder.toFile().list()).containsExactly("db");
    assertThat(root.resolve("databases").toFile().list())
        .containsExactlyInAnyOrder("shop", "a%2E%2E%5C%2E%2E", "%252e%252e");
    try (TestServer server = TestServer.stored(root, true)) {
      Client client = server.client();
      assertThat(client.get("/_api/database").json().get("result"))
          .extracting(JsonNode::asText)
          .containsExactly("%2e%2e", "_system", "a..\\..", "shop");
      assertThat(
              List.of(
                  client.post("/_api/database", "{'name': 'more'}"),
                  client.post("/_db/shop/_api/document/c", "{}"),
                  client.send("PUT", "/_db/shop/_api/document/c", "[{\"_key\": \"k\"}]"),
                  client.post(
                      "/_db/shop/_api/cursor",
                      "{'query': 'LET gone = (FOR d IN c REMOVE d IN c) RETURN 1'}"),
                  client.post(
                      "/_db/shop/_api/transaction/begin", "{'collections': {'write': 'c'}}")))
          .extracting(Client.Answer::status)
          .containsOnly(403);
      assertThat(
              client
                  .send("PUT", "/_db/shop/_api/document/c?onlyget=true", "[\"k\"]")
                  .json()
                  .at("/0/_id")
                  .asText())
          .isEqualTo("c/k");
      assertThat(
              client
                  .post("/_db/shop/_api/cursor", "{'query': 'RETURN LENGTH(c)'}")
                  .json()
                  .at("/result/0")
                  .asInt())
          .isEqualTo(1);
    }
  }

  @Test
  void noDefinitionReadsAFileOutsideTheModelFolder() throws IOException {
    Path models = folder.resolve("models");
    Files.writeString(Files.createDirectories(models.resolve("inside/en")).resolve("list"), "the");
    Files.writeString(
        Files.createDirectories(folder.resolve("outside/en")).resolve("list"), "secret");
    Path rule = Files.writeString(folder.resolve("rule.json"), "{\"type\": \"string\"}");
    String analyzer =
        "{'name': 'words', 'type': 'text', 'properties': {'locale': 'en', 'stopwordsPath': '%s'}}";
    try (TestServer server = TestServer.withModels(models)) {
      Client client = server.client();
      for (String path : List.of("../outside", folder.resolve("outside").toString())) {
        assertThat(client.post("/_api/analyzer", analyzer.formatted(path)).status()).isEqualTo(403);
      }
      client.post("/_api/collection", "{'name': 'c'}");
      String smuggled =
          "'analyzerDefinitions': [" + analyzer.formatted(folder.resolve("outside")) + "]";
      assertThat(
              client
                  .post(
                      "/_api/view",
                      "{'name': 'v', 'type': 'arangosearch', 'links': {'c': {'analyzers':"
                          + " ['words'], "
                          + smuggled
                          + "}}}")
                  .status())
          .isEqualTo(400);
      assertThat(
              client
                  .post(
                      "/_api/index?collection=c",
                      "{'type': 'inverted', 'fields': ['a'], 'analyzer': 'words', "
                          + smuggled
                          + "}")
                  .status())
          .isEqualTo(400);
      assertThat(
              client
                  .post(
                      "/_api/collection",
                      "{'name': 'd', 'schema': {'rule': {'$ref': '" + rule.toUri() + "'}}}")
                  .status())
          .isEqualTo(400);
      assertThat(client.post("/_api/analyzer", analyzer.formatted("inside")).status())
          .isEqualTo(201);
    }
  }

  private Path pem(String label, byte[] content) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "tls", ".pem"),
        "-----BEGIN %s-----%n%s%n-----END %1$s-----%n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(content)));
  }

  private static String logIn(Client client) {
    return client
        .post("/_open/auth", "{'username': 'root', 'password': 'pä:ss'}")
        .json()
        .get("jwt")
        .asText();
  }

  private static String basic(String credentials) {
    return "Basic "
        + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
  }
}
