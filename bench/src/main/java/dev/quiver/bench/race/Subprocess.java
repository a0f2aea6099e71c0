package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;

/**
 * An engine in a process of its own, which times each query itself. It reads a query as one line of
 * JSON, and answers with a line that has {@code rows} and {@code milliseconds}, or {@code error}.
 */
final class Subprocess implements Contender {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String name;
  private final Process process;
  private final BufferedWriter requests;
  private final BufferedReader answers;

  Subprocess(String name, ProcessBuilder command) throws IOException {
    this.name = name;
    process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    requests = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  /** Waits for a line that answers no query. */
  void awaitReady() throws IOException {
    if (answers.readLine() == null) {
      throw new IOException(name + " did not start");
    }
  }

  @Override
  public Answer run(String query) throws IOException {
    requests.write(JSON.writeValueAsString(query) + "\n");
    requests.flush();
    String line = answers.readLine();
    JsonNode answer =
        line == null
            ? JSON.createObjectNode().put("error", "its process ended")
            : JSON.readTree(line);
    if (answer.has("error")) {
      throw new IOException(name + " failed on " + query + ": " + answer.get("error").asText());
    }
    return new Answer(
        answer.path("rows").valueStream().toList(), answer.path("milliseconds").asDouble());
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
