package dev.quiver.store.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.store.encoding.Names;
import java.util.function.IntPredicate;

/** A sealed group's whole documents: the stored bodies, with their system attributes. */
final class DocumentSlice implements ColumnSlice {
  private final SealedRowGroup.Content content;
  private final int size;
  private final SystemAttributes headers;

  DocumentSlice(SealedRowGroup group, SystemAttributes headers) {
    this.content = group.content();
    this.size = group.size();
    this.headers = headers;
  }

  @Override
  public Value get(int position) {
    return headers.document(
        Casts.toText(content.keys().get(position)),
        Casts.toText(content.revisions().get(position)),
        (ObjectValue) content.body().get(position));
  }

  @Override
  public ColumnSlice attribute(String name) {
    return switch (name) {
      case Names.KEY -> content.keys();
      case Names.REVISION -> content.revisions();
      case Names.ID ->
          ColumnChunk.of(
              new PlainStrings.Prefixed(headers.prefix().getBytes(UTF_8), content.keyText()),
              size,
              content.keyVerifier());
      default -> content.body().attribute(name);
    };
  }

  @Override
  public IntPredicate having(String name) {
    return switch (name) {
      case Names.KEY, Names.ID, Names.REVISION -> _ -> true;
      default -> content.body().having(name);
    };
  }

  @Override
  public int shapeNumber(int position) {
    return content.body().shapeNumber(position);
  }

  @Override
  public Shape shape(int position) {
    return headers.shape(content.body().shape(position));
  }
}
