package dev.quiver.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.quiver.cli.terminal.Console;
import dev.quiver.engine.Internals;
import dev.quiver.server.launch.ServerSettings;
import dev.quiver.server.launch.Service;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Compares the API, commands, flags and routes with the record of what releases have promised. */
class PublicSurfaceTest {
  private static final Path RECORD = Path.of("..", ".ci", "public-surface.txt");
  private static final Set<String> API =
      Set.of("dev.quiver.engine", "dev.quiver.server", "dev.quiver.spark");

  private final SortedSet<String> surface = new TreeSet<>();

  @Test
  void nothingPromisedIsGoneAndNothingNewIsUnrecorded() throws Exception {
    addTypes();
    addCommand(
        (CommandLine)
            call(Class.forName("dev.quiver.cli.QuiverCommand"), "parser", Console.system(), ""));
    addRoutes();
    SortedSet<String> recorded = new TreeSet<>(Files.readAllLines(RECORD));
    if (Boolean.getBoolean("regenerate")) {
      recorded.addAll(surface);
      Files.write(RECORD, recorded);
    }
    assertThat(recorded.stream().filter(line -> !surface.contains(line)))
        .as("promised, and now gone")
        .isEmpty();
    assertThat(surface.stream().filter(line -> !recorded.contains(line)))
        .as("new; if it is meant to last, record it with -Dregenerate=true")
        .isEmpty();
  }

  private void addTypes() {
    for (JavaClass type : new ClassFileImporter().importPackages(API)) {
      if (!API.contains(type.getPackageName())
          || !isPublic(type)
          || type.isEquivalentTo(Internals.class)) {
        continue;
      }
      String name = "java " + type.getName();
      surface.add(name + (type.isInterface() ? " interface" : " class"));
      type.getInterfaces().forEach(parent -> surface.add(name + " is " + parent.getName()));
      type.getSuperclass().ifPresent(parent -> surface.add(name + " is " + parent.getName()));
      for (JavaCodeUnit unit : type.getCodeUnits()) {
        if (unit.getModifiers().contains(JavaModifier.PUBLIC)
            && !unit.getModifiers().contains(JavaModifier.SYNTHETIC)) {
          String signature =
              unit.getParameterTypes().stream()
                  .map(JavaType::getName)
                  .collect(
                      Collectors.joining(
                          ", ", unit.getName() + "(", "): " + unit.getReturnType().getName()));
          assertThat(signature)
              .as("an internal type in the API")
              .doesNotContainPattern("dev\\.quiver\\.[a-z]+\\.[a-z]");
          surface.add(
              name
                  + (unit.getModifiers().contains(JavaModifier.STATIC) ? " static " : " ")
                  + signature.replace("java.lang.", "").replace("java.util.", ""));
        }
      }
      for (JavaField field : type.getFields()) {
        if (field.getModifiers().contains(JavaModifier.PUBLIC)) {
          surface.add(name + " " + field.getName());
        }
        field
            .tryGetAnnotationOfType(CommandLine.Option.class)
            .ifPresent(
                option ->
                    Stream.of(option.names()).forEach(flag -> surface.add(name + " " + flag)));
      }
    }
  }

  private static boolean isPublic(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && type.getEnclosingClass().map(PublicSurfaceTest::isPublic).orElse(true);
  }

  private void addCommand(CommandLine command) {
    String name = "command " + command.getCommandSpec().qualifiedName();
    surface.add(name);
    for (CommandLine.Model.OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        surface.add(name + " " + flag + (option.arity().max() == 0 ? "" : " VALUE"));
        if (option.auxiliaryTypes()[0].isEnum()) {
          for (Object value : option.auxiliaryTypes()[0].getEnumConstants()) {
            surface.add(name + " " + flag + " " + value.toString().toLowerCase(Locale.ROOT));
          }
        }
      }
    }
    command.getSubcommands().values().forEach(this::addCommand);
  }

  private void addRoutes() throws Exception {
    Object router = call(Service.class, "routes", ServerSettings.local(0));
    java.lang.reflect.Field routes = router.getClass().getDeclaredField("routes");
    routes.setAccessible(true);
    for (Object route : (List<?>) routes.get(router)) {
      String path =
          ((List<?>) call(route, "pattern"))
              .stream().map(Object::toString).collect(Collectors.joining("/", "/", ""));
      // The console's own requests are no promise.
      if (!path.startsWith("/console") && !path.startsWith("/_console")) {
        ((Set<?>) call(route, "methods"))
            .forEach(method -> surface.add("route " + path + " " + method));
      }
    }
  }

  /** Calls a method that is not public, of an object or else a static one of a class. */
  private static Object call(Object owner, String name, Object... arguments) throws Exception {
    Class<?> type = owner instanceof Class<?> given ? given : owner.getClass();
    Method method =
        Stream.of(type.getDeclaredMethods())
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    return method.invoke(owner, arguments);
  }
}
