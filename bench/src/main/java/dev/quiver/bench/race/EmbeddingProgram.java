package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.QuiverException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A program that embeds Quiver, with no JVM flag but those that it needs. It speaks as a {@link
 * Subprocess}.
 */
public final class EmbeddingProgram {
  private static final ObjectMapper JSON = new ObjectMapper();

  private EmbeddingProgram() {}

  static Contender start(Path database, List<String> attachments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-cp",
                System.getProperty("java.class.path"),
                EmbeddingProgram.class.getName(),
                database.toString()));
    command.addAll(attachments);
    Subprocess process = new Subprocess("Quiver", new ProcessBuilder(command));
    process.awaitReady();
    return process;
  }

  /** Takes the database's folder, and then any {@code NAME=PATH} to attach. */
  public static void main(String[] arguments) throws IOException {
    try (Database database =
            Database.open(Path.of(arguments[0]), DatabaseOptions.defaults().withWarmUp(true));
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String attachment : List.of(arguments).subList(1, arguments.length)) {
        String[] parts = attachment.split("=", 2);
        database.attach(parts[0], Path.of(parts[1]));
      }
      System.out.println("ready");
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        byte[] answer = JSON.writeValueAsBytes(answer(database, JSON.readTree(line).asText()));
        System.out.writeBytes(answer);
        System.out.println();
      }
    }
  }

  private static Object answer(Database database, String query) {
    try {
      return Contender.Answer.of(database, query);
    } catch (QuiverException e) {
      return Map.of("error", String.valueOf(e.getMessage()));
    }
  }
}
