package dev.quiver.exec.aggregate.key;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Encodes one key column from vectors of any kind, and widens its codec until they fit. */
final class KeyEncoder {
  private static final long UNKNOWN = -1;
  private static final long PENDING = -2;

  private KeyCodec codec;

  /** The last dictionary whose codes could not be used as they are. */
  private @Nullable Dictionary dictionary;

  /** The key codes of that dictionary's entries, as far as they were needed; or empty. */
  private long[] entryCodes = new long[0];

  KeyEncoder(KeyCodec codec) {
    this.codec = codec;
  }

  KeyCodec codec() {
    return codec;
  }

  /** The codes under {@link #codec()} as it is afterwards, in memory that the caller may change. */
  long[] encode(Vector column, Scratch scratch) {
    Vector vector = RowIdKeys.readKeys(column, scratch);
    long[] codes = scratch.longs(vector.size());
    boolean done = false;
    while (!done) {
      int mark = scratch.mark();
      done = tryEncode(vector, codes, scratch);
      scratch.release(mark);
    }
    return codes;
  }

  void clear() {
    codec.encodings().forEach(KeyEncoding::clear);
    entryCodes = new long[0];
  }

  long footprint() {
    long bytes = 8L * entryCodes.length;
    for (KeyEncoding encoding : codec.encodings()) {
      bytes += encoding.footprint();
    }
    return bytes;
  }

  /** Gives false if the codec had to change, which spoils the codes written so far. */
  private boolean tryEncode(Vector vector, long[] codes, Scratch scratch) {
    if (vector.size() == 0) {
      return true;
    }
    return switch (vector) {
      case LongVector _, DoubleVector _ -> numbers(vector, codes, scratch);
      case DictionaryVector coded -> coded(coded, codes, scratch);
      case StringVector _ -> inEncoding(KeyEncoding.Kind.STRING, vector, codes, scratch);
      case BooleanVector _ -> inEncoding(KeyEncoding.Kind.BOOLEAN, vector, codes, scratch);
      case ReferenceVector references when references.column().isIdentity() ->
          identities(references, codes, scratch);
      case ListVector _, StructVector _, ReferenceVector _ ->
          inEncoding(KeyEncoding.Kind.COMPOUND, vector, codes, scratch);
      case ConstantVector constant -> constant(constant, codes, scratch);
      case VariantVector variant -> mixed(variant, codes, scratch);
      case BoxedVector boxed ->
          holdsScalars(boxed)
              ? tryEncode(Vectors.copy(boxed), codes, scratch)
              : inEncoding(KeyEncoding.Kind.COMPOUND, vector, codes, scratch);
    };
  }

  private boolean inEncoding(KeyEncoding.Kind kind, Vector values, long[] codes, Scratch scratch) {
    int position = codec.position(kind);
    if (position < 0) {
      return widen(firstEncoding(kind, values));
    }
    KeyEncoding encoding = codec.encodings().get(position);
    KeyEncoding fitting = encoding.encode(values, codes, scratch);
    if (fitting != encoding || encoding.bits() > codec.encodingBits()) {
      return widen(fitting);
    }
    long prefix = (long) position << codec.encodingBits();
    if (prefix != 0) {
      for (int row = 0; row < values.size(); row++) {
        codes[row] |= prefix & (-codes[row] >> 63);
      }
    }
    return true;
  }

  private static KeyEncoding firstEncoding(KeyEncoding.Kind kind, Vector values) {
    return switch (kind) {
      case BOOLEAN -> new BooleanKeyEncoding();
      case NUMBER -> FrameOfReferenceKeyEncoding.EMPTY;
      case HUGE_INTEGER -> new NumberKeyEncoding(kind);
      case STRING ->
          values instanceof DictionaryVector coded
              ? new DictionaryKeyEncoding(coded.dictionary())
              : values instanceof TemporalVector times
                  ? new TemporalKeyEncoding(times.format())
                  : new StringKeyEncoding();
      case COMPOUND -> TupleKeyEncoding.startingWith(values);
    };
  }

  private boolean widen(KeyEncoding encoding) {
    codec = codec.with(encoding);
    entryCodes = new long[0];
    return false;
  }

  private boolean numbers(Vector numbers, long[] codes, Scratch scratch) {
    // A range never reaches the huge integers, so what fits one needs no test for them.
    boolean inRange =
        !codec.encodings().isEmpty()
            && codec.encodings().getFirst() instanceof FrameOfReferenceKeyEncoding range
            && range.encode(numbers, codes, scratch) == range;
    if (inRange) {
      return true;
    }
    if (codec.isWholeWord() || !KeyNumbers.mayBeHuge(numbers)) {
      return inEncoding(KeyEncoding.Kind.NUMBER, numbers, codes, scratch);
    }
    if (numbers instanceof LongVector && codec.isAtMostRange()) {
      return widen(new WholeWordKeyEncoding());
    }
    VariantVector split = KeyNumbers.split(numbers, scratch);
    long[][] parts = {scratch.longs(numbers.size()), scratch.longs(numbers.size())};
    if (!inEncoding(KeyEncoding.Kind.NUMBER, split.children()[0], parts[0], scratch)
        || !inEncoding(KeyEncoding.Kind.HUGE_INTEGER, split.children()[1], parts[1], scratch)) {
      return false;
    }
    interleave(split, parts, codes);
    return true;
  }

  private boolean identities(ReferenceVector references, long[] codes, Scratch scratch) {
    for (KeyEncoding encoding : codec.encodings()) {
      if (encoding instanceof RowIdKeyEncoding identity
          && identity.column() == references.column()) {
        return inEncoding(encoding.kind(), references, codes, scratch);
      }
    }
    Vector read = references.read(scratch);
    KeyEncoding.Kind kind =
        read instanceof ReferenceVector ? KeyEncoding.Kind.COMPOUND : KeyEncoding.Kind.STRING;
    if (codec.position(kind) < 0 && !(read instanceof ConstantVector)) {
      return widen(new RowIdKeyEncoding(kind, references.column(), 0));
    }
    return kind == KeyEncoding.Kind.COMPOUND
        ? inEncoding(kind, read, codes, scratch)
        : tryEncode(read, codes, scratch);
  }

  private boolean constant(ConstantVector constant, long[] codes, Scratch scratch) {
    codes[0] = 0;
    if (!constant.constant().value().isNull()
        && !tryEncode(Vectors.read(constant.constant().row(), scratch), codes, scratch)) {
      return false;
    }
    Arrays.fill(codes, 1, constant.size(), codes[0]);
    return true;
  }

  private boolean coded(DictionaryVector coded, long[] codes, Scratch scratch) {
    Dictionary source = coded.dictionary();
    int position = codec.position(KeyEncoding.Kind.STRING);
    boolean ownCodes =
        position < 0
            ? source.isDistinct() && source.entries() instanceof StringVector
            : codec.encodings().get(position) instanceof DictionaryKeyEncoding encoding
                && encoding.dictionary() == source;
    if (ownCodes) {
      return inEncoding(KeyEncoding.Kind.STRING, coded, codes, scratch);
    }
    if (codec.isWholeWord()) {
      // Its codes may be negative, which the table of entries takes for unknown.
      return entries(source, coded.codes(), coded.size(), codes, scratch);
    }
    if (source != dictionary) {
      dictionary = source;
      entryCodes = new long[0];
      // A large dictionary is worth a table of its entries only if it comes again.
      if (source.size() > 4 * coded.size()) {
        return entries(source, coded.codes(), coded.size(), codes, scratch);
      }
    }
    if (entryCodes.length == 0) {
      entryCodes = new long[source.size()];
      Arrays.fill(entryCodes, UNKNOWN);
    }
    long[] known = entryCodes;
    return translate(coded, known, codes)
        || (learn(coded, known, scratch) && translate(coded, known, codes));
  }

  /** Gives false if some entry's code is not known yet. */
  private static boolean translate(DictionaryVector coded, long[] known, long[] codes) {
    int[] entries = coded.codes();
    long signs = 0;
    for (int row = 0; row < coded.size(); row++) {
      long code = known[entries[row]];
      codes[row] = code;
      signs |= code;
    }
    return signs >= 0;
  }

  private boolean learn(DictionaryVector coded, long[] known, Scratch scratch) {
    int[] missing = scratch.ints(coded.size());
    int count = 0;
    for (int row = 0; row < coded.size(); row++) {
      int entry = coded.codes()[row];
      if (known[entry] == UNKNOWN) {
        known[entry] = PENDING;
        missing[count++] = entry;
      }
    }
    long[] learnt = scratch.longs(count);
    if (!entries(coded.dictionary(), missing, count, learnt, scratch)) {
      return false;
    }
    for (int index = 0; index < count; index++) {
      known[missing[index]] = learnt[index];
    }
    return true;
  }

  private boolean entries(
      Dictionary source, int[] entries, int count, long[] codes, Scratch scratch) {
    return tryEncode(
        Vectors.read(source.entries().take(entries, count, scratch), scratch), codes, scratch);
  }

  /** Encodes whole children: values that no row points to get codes, but make no groups. */
  private boolean mixed(VariantVector vector, long[] codes, Scratch scratch) {
    VariantVector variant = Variants.trimmed(vector, scratch);
    long[][] parts = new long[variant.children().length][];
    for (int tag = 0; tag < parts.length; tag++) {
      Vector child = RowIdKeys.readOthers(variant.children()[tag], scratch);
      parts[tag] = scratch.longs(child.size());
      if (!tryEncode(child, parts[tag], scratch)) {
        return false;
      }
    }
    interleave(variant, parts, codes);
    return true;
  }

  private static void interleave(VariantVector variant, long[][] parts, long[] codes) {
    byte[] tags = variant.tags();
    int[] positions = variant.positions();
    for (int row = 0; row < variant.size(); row++) {
      codes[row] = parts[tags[row]][positions[row]];
    }
  }

  private static boolean holdsScalars(BoxedVector boxed) {
    for (int row = 0; row < boxed.size(); row++) {
      Value value = boxed.values()[row];
      if (!(value.isNull() || value instanceof ArrayValue || value instanceof ObjectValue)) {
        return true;
      }
    }
    return false;
  }
}
