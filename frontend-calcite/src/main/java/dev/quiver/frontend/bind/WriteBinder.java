package dev.quiver.frontend.bind;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.write.ModifyRel;
import dev.quiver.frontend.write.UpsertPart;
import dev.quiver.frontend.write.UpsertRel;
import dev.quiver.frontend.write.UpsertSearch;
import dev.quiver.functions.expression.Expression;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.write.WriteOptions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Binds a clause that writes, and brings its OLD and NEW into scope. */
final class WriteBinder {
  private static final Set<String> HINTS = Set.of("indexHint", "forceIndexHint", "disableIndex");

  /** As in ArangoDB, each clause takes all of them, whether they concern it or not. */
  private static final Set<String> OPTIONS =
      Set.of(
          "ignoreErrors",
          "waitForSync",
          "overwrite",
          "overwriteMode",
          "keepNull",
          "mergeObjects",
          "ignoreRevs",
          "versionAttribute",
          "exclusive",
          "skipDocumentValidation",
          "refillIndexCaches");

  private static final Set<String> UPSERT_OPTIONS =
      Stream.of(OPTIONS, HINTS, Set.of("readOwnWrites", "useCache"))
          .flatMap(Set::stream)
          .collect(Collectors.toUnmodifiableSet());

  private static final Map<String, OptionCheck> CHECKS =
      Map.of(
          "overwriteMode", OptionCheck.oneOf("conflict", "ignore", "update", "replace"),
          "indexHint", OptionCheck.NAMES,
          "forceIndexHint", OptionCheck.FLAG,
          "disableIndex", OptionCheck.FLAG);

  private WriteBinder() {}

  static void bind(QueryBlock block, Clause.Write write) {
    CollectionSnapshot collection = block.binder().collection(write.collection());
    ObjectValue options =
        block.validOptions(
            write.options(),
            keyword(write),
            write instanceof Clause.Upsert ? UPSERT_OPTIONS : OPTIONS,
            CHECKS);
    block.warnOfIdleHint(options, keyword(write));
    String old = block.pseudoName("OLD");
    Map<String, Value> effective = options.toMap();
    if (!(write instanceof Clause.Insert)) {
      effective.keySet().removeAll(Set.of("overwrite", "overwriteMode"));
    }
    WritePlan.Destination destination =
        new WritePlan.Destination(
            collection.name(),
            WriteOptions.of(ObjectValue.of(effective)),
            Casts.toBoolean(options.attribute("ignoreErrors")),
            Casts.toBoolean(options.attribute("exclusive")),
            block.planning().variable("$OLD"),
            block.planning().variable("$NEW"));
    block.add(
        switch (write) {
          case Clause.Insert insert ->
              modify(block, WritePlan.Kind.INSERT, destination, Stream.of(insert.document()));
          case Clause.Update update ->
              modify(
                  block,
                  update.replace() ? WritePlan.Kind.REPLACE : WritePlan.Kind.UPDATE,
                  destination,
                  Stream.concat(Stream.ofNullable(update.key()), Stream.of(update.document())));
          case Clause.Remove remove ->
              modify(block, WritePlan.Kind.REMOVE, destination, Stream.of(remove.key()));
          case Clause.Upsert upsert -> {
            effective.keySet().retainAll(HINTS);
            UpsertSearch search =
                UpsertSearchBinder.bind(block, upsert, collection, ObjectValue.of(effective));
            UpsertPart insert =
                UpsertExpressionBinder.bind(
                    block, old, destination.before(), List.of(upsert.insert()));
            UpsertPart update =
                UpsertExpressionBinder.bind(
                    block, old, destination.before(), List.of(upsert.update()));
            yield new UpsertRel(
                block.rel(),
                search,
                insert,
                update,
                upsert.replace(),
                !options.has("readOwnWrites")
                    || Casts.toBoolean(options.attribute("readOwnWrites")),
                destination);
          }
        });
    if (!block.planning().collectionsWritten().add(collection.name())) {
      throw WriteOrder.afterWrite(
          "collection '" + collection.name() + "'", write.collection().span());
    }
    if (!(write instanceof Clause.Insert) || destination.options().overwriteMode().overwrites()) {
      block.scope().put(old, destination.before());
    }
    if (!(write instanceof Clause.Remove)) {
      block.scope().put(block.pseudoName("NEW"), destination.after());
    }
  }

  private static AqlRel modify(
      QueryBlock block,
      WritePlan.Kind kind,
      WritePlan.Destination destination,
      Stream<AstExpression> terms) {
    List<Expression> operands = terms.map(block::bind).toList();
    return new ModifyRel(block.rel(), kind, operands, destination);
  }

  private static String keyword(Clause.Write write) {
    return switch (write) {
      case Clause.Insert _ -> "INSERT";
      case Clause.Update update -> update.replace() ? "REPLACE" : "UPDATE";
      case Clause.Remove _ -> "REMOVE";
      case Clause.Upsert _ -> "UPSERT";
    };
  }
}
