package dev.quiver.store.block;

import java.util.concurrent.atomic.AtomicInteger;

/** Something that is freed when its last holder lets go. Its maker is its first holder. */
public abstract class RefCounted {
  private final AtomicInteger holders = new AtomicInteger(1);

  protected abstract void free();

  /** Becomes a holder, unless it is too late. */
  public final boolean tryRetain() {
    for (int count = holders.get(); count > 0; count = holders.get()) {
      if (holders.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  public final void retain() {
    if (!tryRetain()) {
      throw freed();
    }
  }

  public final void release() {
    if (holders.decrementAndGet() == 0) {
      free();
    }
  }

  /** Turns a late read, which would touch freed memory, into an exception. */
  public final void checkHeld() {
    if (holders.get() <= 0) {
      throw freed();
    }
  }

  private static IllegalStateException freed() {
    return new IllegalStateException("stored data was used after its snapshot was closed");
  }
}
