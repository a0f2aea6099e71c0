package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.Mapping;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Applies a {@link Mapping} to a document. */
final class DocumentReshaper {

  private static final Set<String> ID_WRAPPERS =
      Set.of("$oid", "$uuid", "$numberInt", "$numberLong");

  private DocumentReshaper() {}

  static ObjectValue apply(Mapping mapping, ObjectValue document) {
    if (mapping.isEmpty()) {
      return document;
    }
    Map<String, Value> attributes = new LinkedHashMap<>();
    for (String identifier : Mapping.IDENTIFIERS) {
      String source = mapping.copies().get(identifier);
      if (source != null && !document.has(source)) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            "the document has no attribute " + source + " to give its " + identifier);
      }
      if (source != null) {
        attributes.put(identifier, identifier(identifier, source, document.attribute(source)));
      }
    }
    for (int index = 0; index < document.size(); index++) {
      String name = document.name(index);
      String target = mapping.renames().getOrDefault(name, name);
      if (mapping.removed().contains(name) || mapping.copies().containsKey(target)) {
        continue;
      }
      if (target.equals("_id") && mapping.copies().containsValue(name)) {
        continue;
      }
      AttributeType type = mapping.types().get(name);
      Value value =
          mapping.isIdentifier(name)
              ? identifier(target, name, document.value(index))
              : document.value(index);
      if (attributes.put(target, type == null ? value : type.cast(name, value)) != null) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            "renaming would give the document two attributes named " + target);
      }
    }
    mapping
        .prefixes()
        .forEach(
            (end, collection) ->
                attributes.computeIfPresent(end, (_, vertex) -> prefixed(collection, vertex)));
    return ObjectValue.of(attributes);
  }

  /** Takes an id out of MongoDB's wrapper, and a key out of ArangoDB's {@code collection/key}. */
  private static Value identifier(String target, String source, Value value) {
    if (value instanceof ObjectValue wrapper
        && wrapper.size() == 1
        && ID_WRAPPERS.contains(wrapper.name(0))) {
      return wrapper.value(0);
    }
    return target.equals("_key") && source.equals("_id") && value instanceof StringValue(String id)
        ? Value.of(id.substring(id.indexOf('/') + 1))
        : value;
  }

  private static Value prefixed(String collection, Value vertex) {
    boolean bare =
        vertex instanceof NumberValue
            || (vertex instanceof StringValue(String key) && !key.contains("/"));
    return bare ? Value.of(collection + '/' + Casts.toText(vertex)) : vertex;
  }
}
