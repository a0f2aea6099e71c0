package dev.quiver.exec.write;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does an UPSERT. The plan below has searched the collection as it was before the query, by index
 * or by join; what the query has written since is searched here, by hash.
 */
final class Upserter implements RowWriter {
  private final WritePlan.Upsert plan;
  private final DocumentModifier modifier;
  private final Projection searched;
  private final @Nullable UpsertExpressionEvaluator condition;
  private final UpsertExpressionEvaluator insert;
  private final UpsertExpressionEvaluator update;
  private final CollectionSnapshot start;
  private final KeysByHash written;

  /** Whether {@link #written} also has all the documents from before the query. */
  private boolean complete;

  Upserter(
      WritePlan.Upsert plan,
      DocumentModifier modifier,
      BatchLayout input,
      OperatorCompiler compiler) {
    this.plan = plan;
    this.modifier = modifier;
    WritePlan.Search search = plan.search();
    searched = Projection.compile(searched(search), input, compiler);
    condition =
        search.condition() == null
            ? null
            : new UpsertExpressionEvaluator(search.condition(), input, compiler);
    insert = new UpsertExpressionEvaluator(plan.insert(), input, compiler);
    update = new UpsertExpressionEvaluator(plan.update(), input, compiler);
    start = modifier.writer().state();
    written = new KeysByHash(compiler.query().memory());
  }

  /** All that the node evaluates over its input's rows. */
  static List<Expression> expressions(WritePlan.Upsert plan) {
    List<Expression> all = new ArrayList<>(searched(plan.search()));
    Stream.concat(
            Stream.ofNullable(plan.search().condition()), Stream.of(plan.insert(), plan.update()))
        .forEach(formula -> all.addAll(formula.operands()));
    return all;
  }

  private static List<Expression> searched(WritePlan.Search search) {
    return Stream.concat(search.values().stream(), Stream.ofNullable(search.candidate())).toList();
  }

  @Override
  public IntFunction<WriteResult> prepare(Batch batch, Worker worker) {
    Vector[] columns = searched.evaluate(batch, worker);
    UpsertExpressionEvaluator.Prepared inserts = insert.prepare(batch, worker);
    UpsertExpressionEvaluator.Prepared updates = update.prepare(batch, worker);
    WriteOptions options = plan.destination().options();
    boolean byKey = plan.search().candidate() == null;
    return row -> {
      Value[] values = new Value[plan.search().paths().size()];
      Arrays.setAll(values, index -> columns[index].get(row));
      if (plan.search().selector()) {
        values[0] = Value.of(DocumentModifier.key(values[0]));
      }
      Lookup lookup = new Lookup(values, batch, row, worker);
      Value key = byKey ? values[0] : columns[values.length].get(row);
      boolean searchesWritten = !byKey && plan.readsOwnWrites();
      ObjectValue found = searchesWritten ? lookup.find(key) : lookup.at(key);
      WriteResult done =
          found == null
              ? modifier.insert(inserts.get(row, Value.NULL), options)
              : modifier.changeFound(
                  latest(found), updates.get(row, found), plan.replace(), options);
      if (searchesWritten && done.after() instanceof ObjectValue after) {
        note(found, after);
      }
      return done;
    };
  }

  /** The document with the key, as the search sees it. */
  private @Nullable ObjectValue visible(String key) {
    if (plan.readsOwnWrites()) {
      return modifier.writer().find(key);
    }
    int row = start.rowOf(key);
    return row < 0 ? null : (ObjectValue) start.documents().get(row);
  }

  /** A change applies to what is stored now, even if the search saw an earlier revision. */
  private ObjectValue latest(ObjectValue found) {
    return plan.readsOwnWrites()
        ? found
        : Objects.requireNonNull(modifier.writer().find(DocumentModifier.key(found)));
  }

  /**
   * A document that keeps its searched values is still where it was found. But with a condition it
   * may now pass for rows that it did not before.
   */
  private void note(@Nullable ObjectValue before, ObjectValue after) {
    long hash = hash(after);
    if (before == null || condition != null || hash != hash(before)) {
      written.add(hash, DocumentModifier.key(after), condition != null);
    }
  }

  private long hash(Value document) {
    long hash = 0;
    for (List<String> path : plan.search().paths()) {
      hash = ValueHash.combine(hash, ValueHash.of(at(document, path)));
    }
    return hash;
  }

  private static Value at(Value document, List<String> path) {
    Value value = document;
    for (String name : path) {
      value = value.attribute(name);
    }
    return value;
  }

  private void addEarlierDocuments(Worker worker) {
    complete = true;
    for (RowGroup group : start.rowGroups().reversed()) {
      worker.checkCancelled();
      for (int row = group.endRow() - 1; row >= group.firstRow(); row--) {
        if (start.isLive(row)) {
          Value document = start.documents().get(row);
          written.add(hash(document), DocumentModifier.key(document), condition != null);
        }
      }
    }
  }

  /** The search of one row. */
  private final class Lookup {
    private final Value[] values;
    private final Batch batch;
    private final int row;
    private final Worker worker;

    Lookup(Value[] values, Batch batch, int row, Worker worker) {
      this.values = values;
      this.batch = batch;
      this.row = row;
      this.worker = worker;
    }

    @Nullable ObjectValue find(Value candidate) {
      ObjectValue found = at(candidate);
      found = found == null ? amongWritten() : found;
      if (found == null && !candidate.isNull() && !complete) {
        // The query has changed the candidate, and others that the plan passed over may match.
        addEarlierDocuments(worker);
        return amongWritten();
      }
      return found;
    }

    /** The document with the key, if it matches. */
    @Nullable ObjectValue at(Value key) {
      ObjectValue document = key instanceof StringValue(String text) ? visible(text) : null;
      return document != null && hasValues(document)
          ? firstPassing(new Value[] {document}, 1)
          : null;
    }

    private @Nullable ObjectValue amongWritten() {
      long hash = 0;
      for (Value value : values) {
        hash = ValueHash.combine(hash, ValueHash.of(value));
      }
      KeysByHash.Walk keys = written.walk(hash);
      // The condition is tested on ever more documents at once, as the first seldom pass if many do
      // not.
      for (int most = 1; keys.hasNext(); most = Math.min(2 * most, worker.settings().batchSize())) {
        Value[] documents = new Value[condition == null ? 1 : most];
        int count = 0;
        while (count < documents.length && keys.hasNext()) {
          ObjectValue document = Objects.requireNonNull(modifier.writer().find(keys.next()));
          if (hasValues(document)) {
            documents[count++] = document;
          } else if (hash(document) != hash) {
            keys.remove();
          }
        }
        if (count > 0 && firstPassing(documents, count) instanceof ObjectValue found) {
          return found;
        }
        worker.checkCancelled();
      }
      return null;
    }

    private boolean hasValues(ObjectValue document) {
      for (int index = 0; index < values.length; index++) {
        if (!ValueOrder.equal(
            Upserter.at(document, plan.search().paths().get(index)), values[index])) {
          return false;
        }
      }
      return true;
    }

    private @Nullable ObjectValue firstPassing(Value[] documents, int count) {
      if (condition == null) {
        return (ObjectValue) documents[0];
      }
      List<Value> passed = condition.values(batch, row, documents, count, worker);
      for (int index = 0; index < count; index++) {
        if (Casts.toBoolean(passed.get(index))) {
          return (ObjectValue) documents[index];
        }
      }
      return null;
    }
  }
}
