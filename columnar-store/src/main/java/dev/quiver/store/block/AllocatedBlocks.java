package dev.quiver.store.block;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;
import org.apache.arrow.memory.AllocationListener;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.jspecify.annotations.Nullable;

/** Keeps blocks in memory from Arrow's allocator, which is loaded with the first of them. */
public final class AllocatedBlocks {
  private @Nullable BufferAllocator allocator;

  /** The budget is charged, even past its limit, until the block is freed. */
  public Block store(BlockContent content, MemoryBudget budget) {
    ArrowBuf memory;
    try {
      memory = allocator().buffer(content.length() + BlockContent.ALIGNMENT);
    } catch (OutOfMemoryError e) {
      throw new AqlException(
          ErrorCode.OUT_OF_MEMORY,
          "the documents do not fit in memory; import them into a stored database",
          null,
          e);
    }
    long start = BlockContent.align(memory.memoryAddress(), BlockContent.ALIGNMENT);
    MemorySegment[] buffers = new MemorySegment[content.buffers().size()];
    for (int index = 0; index < buffers.length; index++) {
      BlockContent.Buffer buffer = content.buffers().get(index);
      buffers[index] =
          RawMemory.slice(start + buffer.offset(), buffer.data().byteSize())
              .copyFrom(buffer.data());
    }
    budget.force(memory.capacity());
    return new Allocated(memory, budget, buffers, content.description().toArray());
  }

  /** The bytes that have not been given back. */
  public synchronized long allocatedBytes() {
    return allocator == null ? 0 : allocator.getAllocatedMemory();
  }

  private synchronized BufferAllocator allocator() {
    if (allocator == null) {
      // Arrow's default would round each block up to a power of two.
      allocator = new RootAllocator(AllocationListener.NOOP, Long.MAX_VALUE, size -> size);
    }
    return allocator;
  }

  private static final class Allocated extends Block {
    private final ArrowBuf memory;
    private final MemoryBudget budget;
    private final MemorySegment[] buffers;
    private final byte[] description;

    Allocated(ArrowBuf memory, MemoryBudget budget, MemorySegment[] buffers, byte[] description) {
      this.budget = budget;
      this.memory = memory;
      this.buffers = buffers;
      this.description = description;
    }

    @Override
    public ByteReader description() {
      return new ByteReader(description);
    }

    @Override
    public MemorySegment buffer(int index) {
      return buffers[index];
    }

    @Override
    public void verify(int index) {}

    @Override
    public long allocatedBytes() {
      return memory.capacity();
    }

    @Override
    protected void free() {
      budget.release(memory.capacity());
      memory.close();
    }
  }
}
