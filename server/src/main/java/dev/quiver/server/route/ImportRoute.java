package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code /_api/import}. An import is one write, together with the truncation that may precede it.
 */
public final class ImportRoute {
  private static final int MAX_QUOTED = 255;

  private final HttpCall call;
  private final WriteOptions options;
  private final boolean complete;
  private final boolean detailed;
  private final boolean forcePrefixes;
  private final Map<String, Long> counts = new LinkedHashMap<>();
  private final List<String> details = new ArrayList<>();

  private ImportRoute(HttpCall call) {
    this.call = call;
    String onDuplicate = call.parameter("onDuplicate");
    String mode =
        switch (onDuplicate) {
          case "", "error" -> "conflict";
          case "update", "replace", "ignore" -> onDuplicate;
          default ->
              throw new AqlException(
                  ErrorCode.BAD_PARAMETER,
                  "the parameter 'onDuplicate' is error, update, replace or ignore, not '"
                      + onDuplicate
                      + "'");
        };
    options =
        WriteOptions.of(
            Attributes.of("overwriteMode", mode)
                .put("waitForSync", call.flag("waitForSync", false))
                .build());
    complete = call.flag("complete", false);
    detailed = call.flag("details", false);
    forcePrefixes = call.flag("overwriteCollectionPrefix", false);
  }

  public static void addTo(Router router) {
    router.write("POST", "/_api/import", call -> new ImportRoute(call).run());
  }

  private Reply run() {
    String collection = DocumentRoutes.collectionParameter(call);
    ImportBody body = ImportBody.of(call);
    boolean overwrite = call.flag("overwrite", false);
    call.documents(collection)
        .write(
            collection,
            options,
            modifier -> {
              // After a conflict, this runs again.
              Stream.of("created", "errors", "updated", "ignored")
                  .forEach(name -> counts.put(name, 0L));
              details.clear();
              if (overwrite) {
                modifier.writer().truncate();
              }
              body.entries().forEach(entry -> counts.merge(add(modifier, entry), 1L, Long::sum));
              return new WriteResult(null, null);
            });
    Attributes result = Attributes.of("error", false).put("empty", body.empty());
    counts.forEach(result::put);
    return Reply.json(201, detailed ? result.put("details", details) : result);
  }

  /** Gives the name of the count that the entry adds to. */
  private String add(DocumentModifier modifier, ImportBody.Entry entry) {
    try {
      if (entry.fault() instanceof String fault) {
        throw new AqlException(ErrorCode.BAD_PARAMETER, fault);
      }
      WriteResult written =
          modifier.insert(
              prefixed(prefixed(entry.document(), "_from", "fromPrefix"), "_to", "toPrefix"),
              options);
      return written.after() == null ? "ignored" : written.before() == null ? "created" : "updated";
    } catch (AqlException e) {
      if (e.code() == ErrorCode.UNIQUE_CONSTRAINT_VIOLATED
          && options.overwriteMode() == WriteOptions.OverwriteMode.IGNORE) {
        return "ignored";
      }
      if (complete || !DocumentModifier.isRefusal(e)) {
        throw new AqlException(
            e.code(), e.getMessage() + " (at position " + entry.position() + ")", null, e);
      }
      if (detailed) {
        String document = Json.write(entry.document());
        details.add(
            "at position "
                + entry.position()
                + ": "
                + e.getMessage()
                + ", offending document: "
                + (document.length() > MAX_QUOTED
                    ? document.substring(0, MAX_QUOTED) + "..."
                    : document));
      }
      return "errors";
    }
  }

  private Value prefixed(Value document, String attribute, String parameter) {
    String prefix = call.parameter(parameter);
    Value end = document.attribute(attribute);
    if (prefix.isEmpty() || !(end instanceof StringValue || end instanceof NumberValue)) {
      return document;
    }
    String id = Casts.toText(end);
    int slash = id.indexOf('/');
    return slash >= 0 && !forcePrefixes
        ? document
        : new Attributes()
            .putAll(document)
            .put(attribute, prefix + (prefix.endsWith("/") ? "" : "/") + id.substring(slash + 1))
            .build();
  }
}
