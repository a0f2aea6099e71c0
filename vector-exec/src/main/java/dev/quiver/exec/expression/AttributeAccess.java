package dev.quiver.exec.expression;

import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.exec.kernel.function.VariantSplit;
import dev.quiver.exec.kernel.function.VectorMerger;
import org.jspecify.annotations.Nullable;

/** {@code object.name}. Stored values stay unread. */
final class AttributeAccess extends PhysicalExpression {
  private record Derived(Constant object, Constant attribute) {}

  private final PhysicalExpression object;
  private final String name;

  /** Keeps the result's identity stable, as caches further on go by it. */
  private volatile @Nullable Derived last;

  AttributeAccess(PhysicalExpression object, String name) {
    this.object = object;
    this.name = name;
  }

  /** Whether it is a path into a variable. */
  boolean isChain() {
    return object instanceof VariableExpression
        || (object instanceof AttributeAccess access && access.isChain());
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    return of(frame.value(object), frame.scratch());
  }

  private Vector of(Vector objects, Scratch scratch) {
    int size = objects.size();
    if (objects instanceof ReferenceVector references) {
      return references.attribute(name);
    }
    return switch (objects) {
      case StructVector struct when struct.shape().indexOf(name) >= 0 ->
          struct.fields()[struct.shape().indexOf(name)];
      case ConstantVector constant -> of(constant.constant()).repeat(size);
      case DictionaryVector coded ->
          of(coded.dictionary().entries().take(coded.codes(), size, scratch), scratch);
      case VariantVector variant -> {
        VectorMerger merger = new VectorMerger(size, scratch);
        for (VariantSplit.Piece piece : VariantSplit.unread(narrowed(variant), scratch)) {
          merger.add(of(piece.values(), scratch), piece.rows());
        }
        yield merger.build();
      }
      case BoxedVector boxed -> {
        VectorBuilder builder = new VectorBuilder(size);
        for (int row = 0; row < size; row++) {
          builder.append(boxed.get(row).attribute(name));
        }
        yield builder.build();
      }
      default -> Constant.NULL.repeat(size);
    };
  }

  private Constant of(Constant constant) {
    Derived known = last;
    if (known == null || known.object() != constant) {
      known = new Derived(constant, new Constant(constant.value().attribute(name)));
      last = known;
    }
    return known.attribute();
  }

  /** Without the structs' other fields, which a split would gather. */
  private VariantVector narrowed(VariantVector variant) {
    Vector[] children = variant.children().clone();
    for (int tag = 0; tag < children.length; tag++) {
      if (children[tag] instanceof StructVector struct) {
        children[tag] =
            new StructVector(
                Shape.of(name), new Vector[] {of(struct, Scratch.HEAP)}, null, struct.size());
      }
    }
    return new VariantVector(children, variant.tags(), variant.positions(), variant.size());
  }
}
