package dev.quiver.store.disk;

import java.io.IOException;

/**
 * Hears of each step that changes the disk just before it is taken, so that tests can fail there.
 */
public interface FaultInjector {
  FaultInjector NONE = _ -> {};

  void before(String step) throws IOException;
}
