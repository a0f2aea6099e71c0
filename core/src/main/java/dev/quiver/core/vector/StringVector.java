package dev.quiver.core.vector;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Value;
import org.jspecify.annotations.Nullable;

/** UTF-8 strings as views of shared bytes, so that filters and substrings copy no text. */
public sealed class StringVector implements FlatVector permits TemporalVector {
  private final byte[] bytes;
  private final int[] starts;
  private final int[] ends;
  private final long @Nullable [] validity;
  private final int size;

  public StringVector(
      byte[] bytes, int[] starts, int[] ends, long @Nullable [] validity, int size) {
    this.bytes = bytes;
    this.starts = starts;
    this.ends = ends;
    this.validity = validity;
    this.size = size;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int[] starts() {
    return starts;
  }

  public int[] ends() {
    return ends;
  }

  @Override
  public final long @Nullable [] validity() {
    return validity;
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public Value get(int row) {
    return isNull(row)
        ? Value.NULL
        : Value.of(new String(bytes, starts[row], ends[row] - starts[row], UTF_8));
  }

  @Override
  public StringVector take(int[] rows, int count, Scratch scratch) {
    return new StringVector(
        bytes,
        Gather.ints(starts, rows, count, scratch),
        Gather.ints(ends, rows, count, scratch),
        Bits.takeValidity(validity, rows, count, scratch),
        count);
  }
}
