package dev.quiver.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class JitFlagsTest {
  @Test
  void everyPatternNamesAMethod() throws IOException {
    JavaClasses classes =
        new ClassFileImporter()
            .importPackages(
                "dev.quiver.core.vector",
                "dev.quiver.store.column",
                "dev.quiver.exec",
                "dev.quiver.graph",
                "dev.quiver.formats");
    List<String> methods =
        classes.stream()
            .flatMap(type -> type.getMethods().stream())
            .map(method -> method.getOwner().getName() + "::" + method.getName())
            .toList();
    List<String> patterns =
        Files.readAllLines(Path.of("../cli/src/main/dist/libexec/jit.flags")).stream()
            .filter(line -> line.contains(",dev.quiver."))
            .map(line -> line.substring(line.indexOf(',') + 1))
            .toList();
    assertThat(patterns).isNotEmpty();
    for (String pattern : patterns) {
      assertThat(
              methods.stream()
                  .anyMatch(Pattern.compile(pattern.replace("*", ".*")).asMatchPredicate()))
          .as(pattern)
          .isTrue();
    }
  }
}
