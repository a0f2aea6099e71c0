package dev.quiver.core.vector;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.ValueMeter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's reusable arrays. Fresh arrays would be zeroed and cold in the cache, which costs
 * more than most kernels do.
 *
 * <p>Arrays are lent like a stack: {@link #release} takes back all that was lent since a {@link
 * #mark}. They may be longer than asked for and hold anything. With {@code quiver.scratch.poison},
 * released arrays are overwritten, so that a test notices a vector used past its life.
 */
public final class Scratch {
  /** Allocates lasting arrays of the exact length. Safe for many threads. */
  public static final Scratch HEAP = new Scratch(false);

  private static final int SMALLEST_SHIFT = 5;
  private static final int LARGEST_SHIFT = 19;

  /** Text may take as much room as the largest array of longs. */
  private static final int LARGEST_TEXT_SHIFT = LARGEST_SHIFT + 3;

  private static final int SIZES = LARGEST_TEXT_SHIFT + 1;
  private static final int LONGS = 0;
  private static final int DOUBLES = SIZES;
  private static final int INTS = 2 * SIZES;
  private static final int BYTES = 3 * SIZES;
  private static final boolean POISON = Boolean.getBoolean("quiver.scratch.poison");

  private final boolean pooled;
  private final @Nullable Loan[] free = new Loan[4 * SIZES];
  private @Nullable Loan lent;
  private int depth;

  /** An array, linked into the free list of its kind and size or into the stack of loans. */
  private static final class Loan {
    final Object array;
    final int pool;
    @Nullable Loan next;

    Loan(Object array, int pool) {
      this.array = array;
      this.pool = pool;
    }

    long bytes() {
      return (pool >= BYTES ? 1L : pool >= INTS ? 4L : 8L) << (pool % SIZES);
    }
  }

  public Scratch() {
    this(true);
  }

  private Scratch(boolean pooled) {
    this.pooled = pooled;
  }

  public long[] longs(int length) {
    return isPooled(length) ? (long[]) lend(LONGS, length) : new long[length];
  }

  public double[] doubles(int length) {
    return isPooled(length) ? (double[]) lend(DOUBLES, length) : new double[length];
  }

  public int[] ints(int length) {
    return isPooled(length) ? (int[]) lend(INTS, length) : new int[length];
  }

  public byte[] bytes(int length) {
    ValueMeter.checkHeap(length);
    return pooled && length <= 1 << LARGEST_TEXT_SHIFT
        ? (byte[]) lend(BYTES, length)
        : new byte[length];
  }

  /** A bitmap whose first {@code bits} bits, rounded up to whole words, are clear. */
  public long[] bitmap(int bits) {
    long[] words = longs(Bits.words(bits));
    Arrays.fill(words, 0, Bits.words(bits), 0);
    return words;
  }

  public int mark() {
    return depth;
  }

  public void release(int mark) {
    for (; depth > mark; depth--) {
      Loan loan = requireNonNull(lent);
      lent = loan.next;
      loan.next = free[loan.pool];
      free[loan.pool] = loan;
      if (POISON) {
        poison(loan.array);
      }
    }
  }

  /** Takes back all that was lent, and lets go of all arrays but so many bytes of those. */
  public void releaseKeeping(long bytes) {
    Arrays.fill(free, null);
    long kept = 0;
    for (Loan loan = lent; loan != null; loan = loan.next) {
      kept += loan.bytes();
    }
    for (; kept > bytes; depth--) {
      Loan loan = requireNonNull(lent);
      kept -= loan.bytes();
      lent = loan.next;
    }
    release(0);
  }

  private boolean isPooled(int length) {
    return pooled && length <= 1 << LARGEST_SHIFT;
  }

  private Object lend(int kind, int length) {
    int shift =
        length <= 1 << SMALLEST_SHIFT
            ? SMALLEST_SHIFT
            : Integer.SIZE - Integer.numberOfLeadingZeros(length - 1);
    Loan loan = free[kind + shift];
    if (loan == null) {
      loan = new Loan(allocate(kind, 1 << shift), kind + shift);
    } else {
      free[kind + shift] = loan.next;
    }
    loan.next = lent;
    lent = loan;
    depth++;
    return loan.array;
  }

  private static Object allocate(int kind, int length) {
    Object array =
        switch (kind) {
          case LONGS -> new long[length];
          case DOUBLES -> new double[length];
          case INTS -> new int[length];
          default -> new byte[length];
        };
    if (POISON) {
      poison(array);
    }
    return array;
  }

  private static void poison(Object array) {
    switch (array) {
      case long[] longs -> Arrays.fill(longs, 0x5A5A5A5A5A5A5A5AL);
      case double[] doubles -> Arrays.fill(doubles, -7.7e77);
      case int[] ints -> Arrays.fill(ints, 0x5A5A5A5A);
      default -> Arrays.fill((byte[]) array, (byte) 0x5A);
    }
  }
}
