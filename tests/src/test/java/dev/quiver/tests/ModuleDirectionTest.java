package dev.quiver.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the directions between modules, and keeps the big libraries where they belong. */
class ModuleDirectionTest {
  /** Each module's package, and those that it may use along with all that they may use. */
  private static final Map<String, List<String>> USES =
      Map.ofEntries(
          Map.entry("core", List.of()),
          Map.entry("functions", List.of("core")),
          Map.entry("store", List.of("core")),
          Map.entry("graph", List.of("store")),
          Map.entry("exec", List.of("functions", "graph")),
          Map.entry("frontend", List.of("exec")),
          Map.entry("formats", List.of("core")),
          Map.entry("engine", List.of("frontend", "formats")),
          Map.entry("search", List.of("engine")),
          Map.entry("server", List.of("engine")),
          Map.entry("spark", List.of("engine")),
          Map.entry("cli", List.of("search", "server")),
          Map.entry("bench", List.of("server")));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/quiver/tests/"))
          .importPackages("dev.quiver");

  @Test
  void modulesDependOnlyDownward() {
    Set<String> upward = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      assertThat(USES).as("the module of %s", type).containsKey(module(type));
      Set<String> allowed = reach(module(type)).collect(Collectors.toSet());
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(
              target ->
                  target.getPackageName().startsWith("dev.quiver.")
                      && !allowed.contains(module(target)))
          .forEach(target -> upward.add(type.getName() + " uses " + target.getName()));
    }
    assertThat(upward).isEmpty();
    assertThat(CLASSES.stream().map(ModuleDirectionTest::module))
        .contains("core", "exec", "frontend", "engine", "spark");
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.quiver.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noTwoTopLevelClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void bigLibrariesStayInTheirModules() {
    confine("org.apache.calcite..", "dev.quiver.frontend..", "dev.quiver.spark..");
    confine("org.apache.lucene..", "dev.quiver.search..");
    confine("org.eclipse.jetty..", "dev.quiver.server..");
    confine("org.apache.spark..", "dev.quiver.spark..");
  }

  private static void confine(String library, String... owners) {
    noClasses()
        .that()
        .resideOutsideOfPackages(owners)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  private static Stream<String> reach(String module) {
    return Stream.concat(
        Stream.of(module), USES.get(module).stream().flatMap(ModuleDirectionTest::reach));
  }

  private static String module(JavaClass type) {
    return type.getPackageName().split("\\.", -1)[2];
  }
}
