package dev.quiver.bench.race;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Starts Kuzu, which has no Java artifact, under Node. */
final class Kuzu {
  private static final String PACKAGE = "kuzu@0.11.3";

  private Kuzu() {}

  /** Installs Kuzu beside the folder of the input files, unless it is there, and starts it. */
  static Contender start(Path folder) throws IOException, InterruptedException {
    Path home = Files.createDirectories(folder.resolveSibling("kuzu"));
    if (!Files.exists(home.resolve("node_modules/kuzu/index.js"))) {
      System.err.println("Installing " + PACKAGE + " in " + home);
      if (new ProcessBuilder("npm", "install", "--silent", "--prefix", home.toString(), PACKAGE)
              .inheritIO()
              .start()
              .waitFor()
          != 0) {
        throw new IOException("npm could not install " + PACKAGE);
      }
    }
    Path script = home.resolve("race.js");
    try (InputStream source = requireNonNull(Kuzu.class.getResourceAsStream("kuzu.js"))) {
      Files.copy(source, script, StandardCopyOption.REPLACE_EXISTING);
    }
    return new Subprocess(
        "Kuzu", new ProcessBuilder("node", script.toString()).directory(folder.toFile()));
  }
}
