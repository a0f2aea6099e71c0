package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Unpacks the archive under a path with spaces, and runs it from a shell through a symbolic link.
 */
@org.junit.jupiter.api.condition.DisabledOnOs(org.junit.jupiter.api.condition.OS.WINDOWS)
class DistributionIT {
  private static final Pattern BLOCK = Pattern.compile("(?s)```console\n(.*?)```");
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ ((?:.*\\\\\n)*.*\n)");
  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    home = Files.createDirectory(folder.resolve("my programs"));
    assertThat(shell("tar -xzf \"$ARCHIVE\" --strip-components 1")).isEmpty();
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("links")).resolve("quiver"),
        Path.of("../my programs/bin/quiver"));
  }

  /** What the script prints, on both streams. */
  private static String shell(String script) throws Exception {
    Path printed = folder.resolve("printed");
    ProcessBuilder builder =
        new ProcessBuilder("sh", "-ec", script)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(printed.toFile());
    builder.environment().put("ARCHIVE", System.getProperty("archive"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("PATH", folder.resolve("links") + ":" + System.getenv("PATH"));
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "QUIVER_OPTS"));
    Process process = builder.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as(script).isTrue();
      assertThat(process.exitValue()).as("%s%n%s", script, Files.readString(printed)).isZero();
      return Files.readString(printed);
    } finally {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
    }
  }

  @Test
  void startsQuietlyFromAnyFolderAndMakesItsCache() throws Exception {
    assertThat(shell("cd /; quiver --version")).matches("quiver \\d\\S+\n");
    assertThat(home.resolve("cache")).isDirectoryRecursivelyContaining("glob:**/quiver.aot");
    assertThat(home.resolve("bin/quiver.cmd")).exists();
  }

  @Test
  void aClosedPipeIsNoFailure() throws Exception {
    assertThat(
            shell(
                "(quiver query 'FOR i IN 1..1e9 RETURN i'; echo $? >status) | head -n 1; cat"
                    + " status"))
        .isEqualTo("1\n0\n");
  }

  @Test
  void theManualsCommandsPrintWhatItShows() throws Exception {
    for (String page : List.of("cli.md", "files.md")) {
      List<String> blocks =
          BLOCK
              .matcher(Files.readString(home.resolve("docs").resolve(page)))
              .results()
              .map(block -> block.group(1))
              .toList();
      assertThat(blocks).isNotEmpty();
      for (String block : blocks) {
        String script =
            COMMAND
                .matcher(block)
                .results()
                .map(command -> command.group(1))
                .collect(Collectors.joining());
        assertThat(shell(script)).as(script).isEqualTo(COMMAND.matcher(block).replaceAll(""));
      }
    }
  }

  @Test
  void anInstallationThatCannotBeWrittenUsesTheUsersCacheFolder() throws Exception {
    // A file in the folder's place stops root too. A Java that only makes the cache's file spares
    // the training.
    assertThat(
            shell(
"""
cp -R . ../fixed; cd ../fixed; rm -rf cache; : >cache
mkdir -p ../java/bin; cp "$JAVA_HOME/release" ../java
cat >../java/bin/java <<'END'
#!/bin/sh
for flag; do
  case $flag in
    -XX:AOTCacheOutput=*) : >"${flag#*=}" ;;
    -XX:AOTCache=*) echo "${flag#*=}" ;;
  esac
done
END
chmod +x ../java/bin/java
for turn in 1 2; do JAVA_HOME=$PWD/../java XDG_CACHE_HOME=$PWD/../user bin/quiver --version; done | uniq
"""))
        .matches(".*/user/quiver/\\d+-[^/]+/quiver.aot\n");
  }
}
