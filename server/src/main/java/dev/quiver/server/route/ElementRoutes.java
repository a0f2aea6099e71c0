package dev.quiver.server.route;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Internals;
import dev.quiver.engine.Transaction;
import dev.quiver.engine.TransactionOptions;
import dev.quiver.engine.internal.DocumentOperations;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.state.StreamTransaction;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes of {@code /_api/gharial} for single vertices and edges, which keep edges from
 * dangling.
 */
public final class ElementRoutes {
  private final HttpCall call;
  private final String kind;
  private final GraphDefinition graph;
  private final String collection;
  private final GraphDefinition.@Nullable Edges definition;
  private final DocumentCall access;

  private ElementRoutes(HttpCall call, String kind) {
    this.call = call;
    this.kind = kind;
    graph = GraphRoutes.graph(call, call.argument(0));
    collection = call.argument(1);
    access = new DocumentCall(call, collection);
    definition = kind.equals("edge") ? GraphChanges.find(graph, collection) : null;
    if (definition == null) {
      GraphChanges.checkVertexCollection(
          graph, collection, ErrorCode.GRAPH_COLLECTION_NOT_PART_OF_THE_GRAPH);
    }
  }

  public static void addTo(Router router) {
    for (String kind : List.of("vertex", "edge")) {
      String path = "/_api/gharial/*/" + kind + "/*";
      router
          .write("POST", path, call -> new ElementRoutes(call, kind).insert())
          .get(
              path + "/*",
              call ->
                  new ElementRoutes(call, kind)
                      .access.read(
                          call.argument(2), found -> Reply.ok(200, Attributes.of(kind, found))))
          .write("PUT PATCH", path + "/*", call -> new ElementRoutes(call, kind).change())
          .write("DELETE", path + "/*", call -> new ElementRoutes(call, kind).remove());
    }
  }

  private Reply insert() {
    return answer(201, access.insert(body()));
  }

  private Reply change() {
    return answer(
        definition != null && call.method().equals("PUT") ? 201 : 200,
        access.change(call.argument(2), body()));
  }

  private Reply answer(int synced, WriteResult written) {
    return DocumentCall.tagged(
        Reply.ok(
            access.status(synced, true),
            Attributes.of(kind, access.header(written)).putAll(access.versions(written))),
        DocumentCall.subject(written));
  }

  private Value body() {
    Value body = call.json();
    if (definition != null) {
      checkEnd(body, "_from", definition.from());
      checkEnd(body, "_to", definition.to());
    }
    return body;
  }

  /** An end that is missing or malformed is left for the write to refuse. */
  private void checkEnd(Value edge, String side, List<String> allowed) {
    String[] end =
        edge.attribute(side) instanceof StringValue(String id) ? id.split("/", 2) : new String[0];
    if (end.length == 2) {
      GraphChanges.checkVertexCollection(
          graph, end[0], ErrorCode.GRAPH_REFERENCED_VERTEX_COLLECTION_NOT_PART_OF_THE_GRAPH);
      if (!allowed.contains(end[0])) {
        throw new AqlException(
            ErrorCode.GRAPH_INVALID_EDGE,
            "invalid edge: "
                + side
                + " of '"
                + collection
                + "' must be in "
                + String.join(" or ", allowed));
      }
      if (access.documents().find(end[0], end[1]) == null) {
        throw new AqlException(
            ErrorCode.DOCUMENT_NOT_FOUND,
            "document not found: " + side + " is " + end[0] + "/" + end[1]);
      }
    }
  }

  private Reply remove() {
    Set<String> edgeCollections = new TreeSet<>();
    GraphChanges.all(call).forEach(each -> edgeCollections.addAll(each.edgeCollections()));
    edgeCollections.retainAll(
        call.database().catalog().collections().stream().map(each -> each.name()).toList());
    StreamTransaction given = call.transaction();
    WriteResult written;
    if (given != null) {
      written = remove(given.transaction(), edgeCollections);
    } else {
      // With the collections to itself, no new edge can slip in and no other write can conflict.
      try (Transaction own =
          call.database()
              .begin(
                  TransactionOptions.defaults()
                      .withWaitForSync(access.options().waitForSync())
                      .withExclusive(
                          Stream.concat(edgeCollections.stream(), Stream.of(collection))
                              .toList()))) {
        written = remove(own, edgeCollections);
        own.commit();
      }
    }
    return Reply.ok(
        access.status(200, true), Attributes.of("removed", true).putAll(access.versions(written)));
  }

  /** Removes the element, its edges in all graphs, and the edges that end at those. */
  private WriteResult remove(Transaction transaction, Set<String> edgeCollections) {
    DocumentOperations documents = Internals.documents(call.database(), transaction);
    String key = call.argument(2);
    ObjectValue removed = access.checked(key, documents.find(collection, key), Value.NULL);
    Map<String, List<Value>> doomed = new TreeMap<>();
    Set<String> seen = new HashSet<>(Set.of(collection + "/" + key));
    for (List<String> ends = List.copyOf(seen), next; !ends.isEmpty(); ends = next) {
      next = new ArrayList<>();
      for (String edges : edgeCollections) {
        for (JsonNode found :
            transaction
                .query(
                    "FOR e IN @@edges FILTER e._from IN @ends OR e._to IN @ends RETURN e._key",
                    Map.of("@edges", edges, "ends", Attributes.toValue(ends)))
                .toList()) {
          if (seen.add(edges + "/" + found.asText())) {
            next.add(edges + "/" + found.asText());
            doomed.computeIfAbsent(edges, _ -> new ArrayList<>()).add(Value.of(found.asText()));
          }
        }
      }
    }
    BiFunction<DocumentModifier, Value, WriteResult> removal =
        (modifier, each) -> modifier.remove(each, false, WriteOptions.DEFAULT);
    doomed.computeIfAbsent(collection, _ -> new ArrayList<>()).add(Value.of(key));
    // Writing nothing first finds a collection that the transaction has not declared.
    doomed
        .keySet()
        .forEach(name -> documents.writeAll(name, WriteOptions.DEFAULT, List.of(), removal));
    doomed.forEach((name, keys) -> documents.writeAll(name, access.options(), keys, removal));
    return new WriteResult(removed, null);
  }
}
