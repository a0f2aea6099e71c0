package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.DocumentOperations.Outcome;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** {@code /_api/document}. */
public final class DocumentRoutes {
  private static final String MANY = "/_api/document/*";
  private static final String ONE = MANY + "/*";

  private final HttpCall call;
  private final String collection;
  private final DocumentCall access;
  private final boolean silent;

  private DocumentRoutes(HttpCall call, String collection) {
    this.call = call;
    this.collection = collection;
    access = new DocumentCall(call, collection);
    silent = call.flag("silent", false);
  }

  public static void addTo(Router router) {
    router
        .get(
            ONE,
            call -> of(call).access.read(call.argument(1), document -> Reply.json(200, document)))
        .write("PUT PATCH", ONE, call -> of(call).change())
        .write("DELETE", ONE, call -> of(call).remove())
        .write("POST", MANY, call -> of(call).insert())
        .read(
            "PUT",
            MANY,
            call -> call.flag("onlyget", false) ? of(call).readMany() : of(call).changeMany())
        .write("PATCH", MANY, call -> of(call).changeMany())
        .write("DELETE", MANY, call -> of(call).removeMany())
        .get(MANY, _ -> Reply.error(400, 400, "expecting GET /_api/document/<collection>/<key>"))
        .write(
            "POST",
            "/_api/document",
            call -> new DocumentRoutes(call, collectionParameter(call)).insert());
  }

  static String collectionParameter(HttpCall call) {
    String name = call.parameter("collection");
    if (name.isEmpty()) {
      throw new AqlException(
          ErrorCode.COLLECTION_PARAMETER_MISSING, "the parameter 'collection' is missing");
    }
    return name;
  }

  private static DocumentRoutes of(HttpCall call) {
    return new DocumentRoutes(call, call.argument(0));
  }

  private Reply insert() {
    Value body = call.json();
    return body instanceof ArrayValue many
        ? writeMany(201, many.elements(), access::insert)
        : answer(201, access.insert(body));
  }

  private Reply change() {
    return answer(201, access.change(call.argument(1), call.json()));
  }

  private Reply remove() {
    return answer(200, access.remove(call.argument(1)));
  }

  private Reply changeMany() {
    call.state().checkWritable();
    return writeMany(
        201,
        array(),
        (modifier, item) ->
            modifier.change(item, item, call.method().equals("PUT"), access.options()));
  }

  private Reply removeMany() {
    return writeMany(
        200,
        array(),
        (modifier, item) -> modifier.remove(withoutCollection(item), true, access.options()));
  }

  private Reply readMany() {
    List<Value> results = new ArrayList<>();
    List<AqlException> failures = new ArrayList<>();
    try (Snapshot snapshot = access.documents().snapshot()) {
      CollectionSnapshot stored = snapshot.collection(collection);
      for (Value item : array()) {
        try {
          results.add(find(stored, item));
        } catch (AqlException e) {
          failures.add(e);
          results.add(error(e));
        }
      }
    }
    return counted(Reply.json(200, results), failures);
  }

  private Value find(CollectionSnapshot stored, Value selector) {
    if (!(withoutCollection(selector instanceof ObjectValue ? selector.attribute("_key") : selector)
        instanceof StringValue(String key))) {
      throw new AqlException(
          ErrorCode.DOCUMENT_HANDLE_BAD,
          "illegal document identifier: expected a key or an object with a _key");
    }
    int row = stored.rowOf(key);
    if (row < 0) {
      throw new AqlException(
          ErrorCode.DOCUMENT_NOT_FOUND, "document not found: " + collection + "/" + key);
    }
    Value document = stored.documents().get(row);
    if (!access.options().ignoreRevs()
        && selector.attribute("_rev") instanceof StringValue expected
        && !expected.equals(document.attribute("_rev"))) {
      throw new AqlException(ErrorCode.CONFLICT, "conflict, _rev values do not match");
    }
    return document;
  }

  private Reply writeMany(
      int synced, List<Value> items, BiFunction<DocumentModifier, Value, WriteResult> write) {
    List<Value> results = new ArrayList<>();
    List<AqlException> failures = new ArrayList<>();
    for (Outcome outcome :
        access.documents().writeAll(collection, access.options(), items, write)) {
      if (outcome.refusal() instanceof AqlException refusal) {
        failures.add(refusal);
        results.add(error(refusal));
      } else if (!silent) {
        results.add(result(Objects.requireNonNull(outcome.written())));
      }
    }
    return counted(
        Reply.json(
            access.status(synced, failures.size() < items.size()),
            silent && failures.isEmpty() ? ObjectValue.EMPTY : results),
        failures);
  }

  private Reply answer(int synced, WriteResult written) {
    Reply reply =
        Reply.json(access.status(synced, true), silent ? ObjectValue.EMPTY : result(written));
    ObjectValue document = DocumentCall.subject(written);
    return DocumentCall.tagged(reply, document)
        .header(
            "location",
            call.location("document", collection, Casts.toText(document.attribute("_key"))));
  }

  private Value result(WriteResult written) {
    return access.header(written).putAll(access.versions(written)).build();
  }

  private List<Value> array() {
    if (call.json() instanceof ArrayValue items) {
      return items.elements();
    }
    throw new AqlException(
        ErrorCode.DOCUMENT_TYPE_INVALID,
        "invalid document type: expecting an array as the body, or a key in the path");
  }

  private Value withoutCollection(Value selector) {
    return selector instanceof StringValue(String id) && id.startsWith(collection + "/")
        ? Value.of(id.substring(collection.length() + 1))
        : selector;
  }

  private static Value error(AqlException failure) {
    return Attributes.of("error", true)
        .put("errorNum", failure.code().number())
        .put("errorMessage", failure.getMessage())
        .build();
  }

  private static Reply counted(Reply reply, List<AqlException> failures) {
    Attributes counts = new Attributes();
    failures.stream()
        .collect(
            Collectors.groupingBy(
                each -> each.code().number(), TreeMap::new, Collectors.counting()))
        .forEach((number, count) -> counts.put(number.toString(), count));
    return failures.isEmpty()
        ? reply
        : reply.header("x-arango-error-codes", Json.write(counts.build()));
  }
}
