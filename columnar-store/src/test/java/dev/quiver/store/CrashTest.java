package dev.quiver.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.transaction.Stores;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Nothing acknowledged is lost, and nothing is half applied. {@code -Dquiver.kills=N} kills more
 * often.
 */
class CrashTest {
  private static final int KILLS = Integer.getInteger("quiver.kills", 2);
  private static final int STEPS = 3 * Script.ROUND;
  private static final List<String> EXPECTED = Script.expected(STEPS);

  @TempDir Path folder;

  static Process start(Class<?> main, List<String> launcher, Path directory, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(launcher);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName(),
            directory.toString()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  /** The step that was under way may have taken effect too. */
  private static void assertRecovers(Path directory, int acknowledged) {
    try (Store store = Stores.open(directory, Documents.TINY)) {
      assertThat(Script.contents(store))
          .isIn(EXPECTED.subList(acknowledged, Math.min(STEPS + 1, acknowledged + 2)));
      assertThat(store.check()).isEmpty();
      Documents.load(store, "later", Documents.generate(1, _ -> "{}"));
    }
  }

  /**
   * A process that stands still has left the files as a kill would; so one child serves for every
   * step.
   */
  @Test
  void theFilesAreSoundAtEveryStepOfCommitCheckpointAndCompaction() throws Exception {
    Path directory = folder.resolve("db");
    Process child = start(Script.class, List.of(), directory, "" + Script.ROUND, "ask");
    Set<String> steps = new HashSet<>();
    int acknowledged = 0;
    try (BufferedReader lines = child.inputReader()) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.equals("acknowledged")) {
          acknowledged++;
          continue;
        }
        steps.add(line);
        assertRecovers(
            ModelTest.copy(directory, Files.createTempDirectory(folder, "copy").resolve("db")),
            acknowledged);
        TransactionTest.assertFails(ErrorCode.LOCKED, () -> Stores.open(directory, Documents.TINY));
        child.getOutputStream().write('\n');
        child.getOutputStream().flush();
      }
    } finally {
      child.destroyForcibly().waitFor();
    }
    assertThat(acknowledged).isEqualTo(Script.ROUND);
    assertThat(steps)
        .containsExactlyInAnyOrder(
            "write block",
            "sync block",
            "append to log",
            "sync log",
            "create log",
            "write manifest",
            "sync manifest",
            "rename manifest",
            "sync directory",
            "delete old files");
    assertRecovers(directory, acknowledged);
  }

  @Test
  void aKillAtRandomLosesNothing() throws Exception {
    for (int kill = 0; kill < KILLS; kill++) {
      Path directory = folder.resolve("db" + kill);
      Process child = start(Script.class, List.of(), directory, "" + STEPS);
      int acknowledged = ThreadLocalRandom.current().nextInt(1, STEPS - 2);
      try (BufferedReader lines = child.inputReader()) {
        for (int line = 0; line < acknowledged; line++) {
          assertThat(lines.readLine()).isEqualTo("acknowledged");
        }
        LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(3_000_000));
        // Through the handle, which leaves the pipe open for the lines that are still in it.
        child.toHandle().destroyForcibly();
        child.waitFor();
        assertRecovers(directory, acknowledged + (int) lines.lines().count());
      }
    }
  }

  @Test
  void aWriteThatFailsAtAnyStepChangesNothingAndCanBeRepeated() {
    AtomicInteger countdown = new AtomicInteger();
    Path directory = folder.resolve("db");
    Store store =
        Script.open(
            directory,
            step -> {
              boolean afterEffect =
                  step.equals("sync directory") || step.equals("delete old files");
              if (!afterEffect && countdown.decrementAndGet() == 0) {
                throw new IOException("No space left on device");
              }
            });
    int failures = 0;
    for (int step = 0; step < Script.ROUND; step++) {
      for (int attempt = 1; ; attempt++, failures++) {
        countdown.set(attempt);
        try {
          Script.run(store, step);
          break;
        } catch (AqlException e) {
          assertThat(e.getMessage())
              .startsWith("cannot write " + directory)
              .endsWith("No space left on device");
        }
        try (Store reader = Stores.open(directory, Documents.TINY.withReadOnly(true))) {
          assertThat(Script.contents(reader))
              .isEqualTo(Script.contents(store))
              .isEqualTo(EXPECTED.get(step));
        }
      }
    }
    assertThat(failures).isGreaterThan(20);
    store.close();
    assertThat(store.heldBytes()).isZero();
    assertRecovers(directory, Script.ROUND);
  }

  @Test
  void aLogThatFailedToSyncIsNotTrustedAgain() {
    try (Store store =
        Script.open(
            folder,
            step -> {
              if (step.equals("sync log")) {
                throw new IOException("Input/output error");
              }
            })) {
      IntStream.range(0, 3).forEach(step -> Script.run(store, step));
      TransactionTest.assertFails(ErrorCode.CANNOT_WRITE_FILE, () -> Script.run(store, 3));
      Script.run(store, 3);
      assertThat(Script.contents(store)).isEqualTo(EXPECTED.get(4));
    }
    assertRecovers(folder, 4);
  }

  @Test
  void aFailureAfterTheManifestIsReplacedStopsAllWrites() {
    AtomicBoolean failing = new AtomicBoolean();
    try (Store store =
        Script.open(
            folder,
            step -> {
              if (step.equals("sync directory") && failing.getAndSet(false)) {
                throw new IOException("Input/output error");
              }
            })) {
      failing.set(true);
      assertThatThrownBy(() -> Script.run(store, 0))
          .hasMessageContaining("open the database again");
      assertThatThrownBy(() -> Script.run(store, 1))
          .hasMessageContaining("open the database again");
    }
    assertRecovers(folder, 0);
  }

  /** A limit on the size of files makes the system refuse a write partway, as a full disk does. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aRealShortWriteIsAnErrorAndLosesNothing() throws Exception {
    Path directory = folder.resolve("db");
    Process child =
        start(
            Script.class,
            List.of("sh", "-c", "ulimit -f 2; exec \"$@\"", "sh"),
            directory,
            "" + STEPS);
    try (BufferedReader output = child.inputReader()) {
      List<String> lines = output.lines().toList();
      child.waitFor();
      assertThat(lines.getLast()).startsWith("cannot write " + directory);
      assertRecovers(directory, lines.size() - 1);
    }
  }
}
