package dev.quiver.cli;

import dev.quiver.exec.kernel.LoopDispatch;

/** Sets up the command's own JVM, which a library must not do to its host's. */
final class Jvm {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  private Jvm() {}

  static void prepare() {
    // A configuration that installs no handler silences the libraries' java.util.logging.
    System.getProperties().putIfAbsent("java.util.logging.config.class", Object.class.getName());
    LoopDispatch.setModuleLoader(Jvm::loadVectorModule);
  }

  /**
   * {@code --add-modules} would print a warning at each start and void the ahead-of-time cache.
   * This uses internal API that the jar's manifest exports; where it fails, the kernels run scalar.
   */
  private static void loadVectorModule() {
    if (ModuleLayer.boot().findModule(VECTOR_MODULE).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, VECTOR_MODULE);
    } catch (ReflectiveOperationException _) {
      System.err.println(
          "note: running without SIMD; QUIVER_OPTS=--add-modules="
              + VECTOR_MODULE
              + " turns it on");
    }
  }
}
