package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedKeyPacking;
import dev.quiver.exec.fused.LoopOperand;

/** Strings as their codes in one dictionary of distinct strings. */
record DictionaryKeyEncoding(Dictionary dictionary) implements KeyEncoding {
  @Override
  public Kind kind() {
    return Kind.STRING;
  }

  @Override
  public int bits() {
    return KeyEncoding.bitsFor(dictionary.size() - 1);
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    if (!(values instanceof DictionaryVector(Dictionary source, int[] entries, int size))
        || source != dictionary) {
      return new StringKeyEncoding();
    }
    for (int row = 0; row < size; row++) {
      codes[row] = entries[row];
    }
    return this;
  }

  @Override
  public boolean fuse(Vector values, FusedKeyPacking packing, int shift, Scratch scratch) {
    LoopOperand codes = LoopOperand.ofCodes(values, dictionary);
    if (codes != null) {
      packing.add(codes, shift, FusedKeyPacking.UNCHECKED);
    }
    return codes != null;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    int[] entries = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      entries[row] = (int) codes[row];
    }
    return new DictionaryVector(dictionary, entries, count);
  }

  @Override
  public boolean isStateless() {
    return true;
  }
}
