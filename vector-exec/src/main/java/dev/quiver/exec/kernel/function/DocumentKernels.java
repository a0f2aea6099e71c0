package dev.quiver.exec.kernel.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Functions of document ids, which assemble no document. */
final class DocumentKernels {
  private DocumentKernels() {}

  static @Nullable Vector isSameCollection(KernelArguments call) {
    if (!(call.constant(0) instanceof StringValue(String name))
        || name.isEmpty()
        || name.contains("/")) {
      return null;
    }
    Scratch scratch = call.scratch();
    if (call.argument(1) instanceof ReferenceVector documents
        && documents.column().collection() instanceof String owner) {
      for (int row = 0; row < call.size(); row++) {
        if (documents.rows()[row] < 0) {
          call.defer(row);
        }
      }
      return call.booleans(Masks.all(owner.equals(name), call.size(), scratch));
    }
    if (!(call.argument(1) instanceof StringVector ids)) {
      return null;
    }
    byte[] wanted = name.getBytes(UTF_8);
    byte[] bytes = ids.bytes();
    long[] mask = scratch.bitmap(call.size());
    for (int row = 0; row < call.size(); row++) {
      int start = ids.starts()[row];
      int end = start;
      while (end < ids.ends()[row] && bytes[end] != '/') {
        end++;
      }
      if (end == start || ids.isNull(row)) {
        call.defer(row);
      } else if (Arrays.equals(bytes, start, end, wanted, 0, wanted.length)) {
        Bits.set(mask, row);
      }
    }
    return call.booleans(mask);
  }

  /** Looks in one collection: the one that is named, or else that of the first id. */
  static @Nullable Vector document(KernelArguments call) {
    if (!(call.argument(call.arity() - 1) instanceof StringVector wanted)
        || !(wanted.get(0) instanceof StringValue(String first))) {
      return null;
    }
    int slash = first.indexOf('/');
    Value collection =
        call.arity() == 2 ? call.constant(0) : Value.of(first.substring(0, Math.max(0, slash)));
    ReferenceVector found =
        collection instanceof StringValue(String name) && !name.isEmpty()
            ? call.context().database().documents(name, wanted, slash >= 0, call.scratch())
            : null;
    for (int row = 0; found != null && row < call.size(); row++) {
      if (found.rows()[row] < 0) {
        call.defer(row);
      }
    }
    return found;
  }
}
