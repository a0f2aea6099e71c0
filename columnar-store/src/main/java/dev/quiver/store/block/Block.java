package dev.quiver.store.block;

import java.lang.foreign.MemorySegment;

/** Numbered buffers in one piece of native memory. */
public abstract class Block extends RefCounted {
  /** What was written to {@link BlockContent#description}. */
  public abstract ByteReader description();

  /** A buffer, whose bytes may be read only after {@link #verify}. */
  public abstract MemorySegment buffer(int index);

  /** Fails, naming the file, if the buffer is not what was written. */
  public abstract void verify(int index);

  public final MemorySegment verified(int index) {
    verify(index);
    return buffer(index);
  }

  /** The memory that the block takes; none if it is a mapped file. */
  public long allocatedBytes() {
    return 0;
  }
}
