package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each line of {@code files/cases.jsonl} loads a {@code file} or a {@code text} as {@code t} with
 * {@code args}, and runs {@code query}. It must give {@code result}, with notes that hold {@code
 * notes} (or none, if that is empty); or fail with a message that holds {@code message_names}, for
 * which a note does with {@code note_is_enough}. That holds in place, and for an import.
 */
class OrdinaryFilesTest {
  private static final Path FILES = Path.of("src/test/resources/files");

  @TestFactory
  Stream<DynamicTest> inPlace() throws IOException {
    return cases(List::of);
  }

  @TestFactory
  Stream<DynamicTest> imported(@TempDir Path directory) throws IOException {
    AtomicInteger count = new AtomicInteger();
    return cases(
        () -> List.of("--db", directory.resolve("db" + count.incrementAndGet()).toString()));
  }

  private static Stream<DynamicTest> cases(Supplier<List<String>> flags) throws IOException {
    return Files.readAllLines(FILES.resolve("cases.jsonl")).stream()
        .map(Json::parse)
        .map(each -> DynamicTest.dynamicTest(text(each, "kind"), () -> check(each, flags.get())));
  }

  private static void check(Value example, List<String> flags) {
    Object source = text(example, "file").isEmpty() ? "-" : FILES.resolve(text(example, "file"));
    List<String> arguments = new ArrayList<>(List.of("query", "--load", "t=" + source));
    arguments.addAll(texts(example, "args"));
    arguments.addAll(flags);
    arguments.add(text(example, "query"));
    CommandRun run = CommandRun.fed(text(example, "text"), arguments.toArray());
    if (!example.attribute("message_names").isNull()) {
      String message = example.attribute("note_is_enough").isNull() ? run.failure() : run.err();
      assertThat(message).contains(texts(example, "message_names"));
      return;
    }
    Value rows = new ArrayValue(run.lines().stream().map(Json::parse).toList());
    if (!example.attribute("result").isNull()) {
      assertThat(rows).usingComparator(ValueOrder::compare).isEqualTo(example.attribute("result"));
    }
    if (example.attribute("notes") instanceof ArrayValue notes) {
      if (notes.size() == 0) {
        assertThat(run.err().lines()).allMatch(line -> line.startsWith("note: t is now stored"));
      } else {
        assertThat(run.err()).contains(texts(example, "notes"));
      }
    }
  }

  private static String text(Value example, String name) {
    return Casts.toText(example.attribute(name));
  }

  private static List<String> texts(Value example, String name) {
    return ((ArrayValue) example.attribute(name)).elements().stream().map(Casts::toText).toList();
  }
}
