package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quiver.bench.server.Connection;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code quiver serve} as users start it. The times are the client's, so they include HTTP. */
final class ServerProcess implements Contender {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Process process;
  private final URI address;
  private @Nullable Connection connection;

  ServerProcess(Path launcher, Path database, List<String> attachments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(launcher.toString(), "serve", "--port", "0", "--db", database.toString()));
    attachments.forEach(attachment -> command.addAll(List.of("--attach", attachment)));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String line = process.inputReader(UTF_8).readLine();
    if (line == null) {
      throw new IOException("this failed: " + command);
    }
    address = URI.create(line.substring(line.lastIndexOf(' ') + 1));
  }

  @Override
  public Answer run(String query) throws IOException {
    connection = connection == null ? new Connection(address) : connection;
    String request =
        JSON.writeValueAsString(Map.of("query", query, "batchSize", Integer.MAX_VALUE));
    long started = System.nanoTime();
    String reply = connection.exchange("POST", "cursor", request);
    double milliseconds = (System.nanoTime() - started) / 1e6;
    return new Answer(JSON.readTree(reply).path("result").valueStream().toList(), milliseconds);
  }

  @Override
  public void close() throws IOException {
    if (connection != null) {
      connection.close();
    }
    process.destroy();
    process.onExit().join();
  }
}
