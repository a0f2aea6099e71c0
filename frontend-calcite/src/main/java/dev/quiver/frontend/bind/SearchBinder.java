package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Span;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.search.SearchCondition;
import dev.quiver.exec.search.SearchRequest;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.search.ViewRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds the loops of one query or subquery that run on a view or on a hinted inverted index. Both
 * look ahead: a view for the scores that later clauses ask of it, and an index for their filters,
 * which mean something else when it answers them, and so cannot be left to a rule.
 */
final class SearchBinder {
  private static final Set<String> OUTPUTS = Set.of("BM25", "TFIDF", ViewRel.OFFSETS);
  private static final Set<String> OPTIONS =
      Set.of(
          "collections",
          "conditionOptimization",
          "countApproximate",
          "parallelism",
          "waitForSync",
          "noMaterialization",
          "filterOptimization");

  private final QueryBlock block;
  private final List<Clause> clauses;
  private final Set<AstExpression> answered = Collections.newSetFromMap(new IdentityHashMap<>());

  SearchBinder(QueryBlock block, List<Clause> clauses) {
    this.block = block;
    this.clauses = clauses;
  }

  private List<Clause> after(Clause.For loop) {
    int position = 0;
    while (clauses.get(position) != loop) {
      position++;
    }
    return clauses.subList(position + 1, clauses.size());
  }

  boolean isView(SourceName source) {
    return block
        .planning()
        .snapshot()
        .entries(Snapshot.VIEWS)
        .containsKey(block.binder().name(source));
  }

  /** Adds a loop over a view, and gives its variable. */
  Variable view(Clause.For loop, SourceName view) {
    String name = block.binder().name(view);
    List<String> collections = options(block.options(loop.options(), "SEARCH", OPTIONS));
    SearchSource source =
        SearchSource.Provider.load().view(block.planning().snapshot(), name, collections);
    block.planning().collectionsRead().addAll(source.collections());
    List<Variable> results = new ArrayList<>(List.of(variable(loop)));
    String document = results.getFirst().name();
    SearchConditionTranslator translator = new SearchConditionTranslator(block.binder(), document);
    SearchCondition condition =
        translator.condition(
            Objects.requireNonNullElse(
                loop.search(), new AstExpression.Literal(Value.of(true), loop.span())));

    LetsAfterSearch lets = new LetsAfterSearch(after(loop));
    List<AstExpression.Call> calls = new ArrayList<>();
    for (Clause clause : after(loop)) {
      AstExpressions.of(clause).forEach(term -> addOutputs(term, document, lets, calls));
      if (clause instanceof Clause.Collect) {
        break;
      }
    }
    List<Expression> operands =
        new ArrayList<>(translator.operands.stream().map(block::bind).toList());
    List<SearchRequest.Output> outputs = new ArrayList<>();
    for (AstExpression.Call call : calls) {
      SearchRequest.Output output =
          new SearchRequest.Output(
              translator.function(call), arguments(call, loop, lets, document, operands));
      if (!outputs.contains(output)) {
        outputs.add(output);
        results.add(block.planning().temporary());
      }
      block.binder().searchOutputs().put(call, results.get(outputs.indexOf(output) + 1));
    }
    add(
        new ViewRel.Loop(name, source, new SearchRequest(condition, outputs, null), results),
        operands);
    return results.getFirst();
  }

  private Variable variable(Clause.For loop) {
    return loop.target() instanceof Target.Declaration declaration
        ? block.declare(declaration)
        : block.planning().temporary();
  }

  /** Checks the options, and gives the collections that they list, if any. */
  private @Nullable List<String> options(ObjectValue options) {
    for (String name : options.shape().names()) {
      Value value = options.attribute(name);
      String expected =
          switch (name) {
            case "collections" ->
                value.isNull() || value instanceof ArrayValue ? "" : "an array of names";
            case "conditionOptimization" -> oneOf(value, "auto", "none", "nodnf", "noneg");
            case "countApproximate" -> oneOf(value, "exact", "cost");
            case "parallelism" ->
                value instanceof NumberValue number && number.asLong() > 0
                    ? ""
                    : "a positive number";
            case "waitForSync" -> value instanceof BooleanValue ? "" : "true or false";
            default -> "";
          };
      if (!expected.isEmpty()) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            "the SEARCH option '" + name + "' must be " + expected + ", not " + value);
      }
    }
    return options.attribute("collections") instanceof ArrayValue names
        ? names.elements().stream()
            .map(Casts::toText)
            .map(block.planning().snapshot()::nameOf)
            .toList()
        : null;
  }

  private static String oneOf(Value value, String... words) {
    return List.of(words).contains(Casts.toText(value)) ? "" : "one of " + String.join(", ", words);
  }

  private static void addOutputs(
      AstExpression term, String document, LetsAfterSearch lets, List<AstExpression.Call> calls) {
    if (term instanceof AstExpression.Call call
        && OUTPUTS.contains(call.name().toUpperCase(Locale.ROOT))
        && !call.arguments().isEmpty()
        && call.arguments().getFirst() instanceof AstExpression.Name written
        && lets.inline(written) instanceof AstExpression.Name name
        && name.name().equals(document)) {
      calls.add(call);
    }
    AstExpressions.children(term).forEach(child -> addOutputs(child, document, lets, calls));
  }

  /** The numbers of the arguments after the document, which are added to the operands. */
  private List<Integer> arguments(
      AstExpression.Call call,
      Clause.For loop,
      LetsAfterSearch lets,
      String document,
      List<Expression> operands) {
    List<Integer> numbers = new ArrayList<>();
    for (AstExpression written : call.arguments().subList(1, call.arguments().size())) {
      AstExpression argument = written;
      for (Clause clause : after(loop).reversed()) {
        if (clause instanceof Clause.Let let
            && let.target() instanceof Target.Declaration declared
            && argument instanceof AstExpression.Name name
            && name.name().equals(declared.name())) {
          argument = let.value();
        }
      }
      argument = lets.inline(argument);
      if (SearchConditionTranslator.mentions(argument, document)) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            "this argument of " + call.name() + "() must be known before the search",
            written.span());
      }
      Expression value = block.bind(argument);
      if (!operands.contains(value)) {
        operands.add(value);
      }
      numbers.add(operands.indexOf(value));
    }
    return numbers;
  }

  /**
   * A search that is the same for all rows stands apart, so that it runs once and can be joined.
   */
  private void add(ViewRel.Loop loop, List<Expression> operands) {
    block.add(
        operands.stream().allMatch(Expression::isConstant)
            ? JoinRel.cross(block.rel(), new ViewRel(new UnitRel(block.planning()), loop, operands))
            : new ViewRel(block.rel(), loop, operands));
  }

  /** Adds a loop over the first hinted inverted index that can serve it; null if none can. */
  @Nullable Variable hinted(Clause.For loop, CollectionSnapshot collection, ObjectValue options) {
    Value hint = options.attribute("indexHint");
    if (hint.isNull()
        || Casts.toBoolean(options.attribute("disableIndex"))
        || !(loop.target() instanceof Target.Declaration declaration)) {
      return null;
    }
    for (Value name : hint instanceof ArrayValue names ? names.elements() : List.of(hint)) {
      for (IndexDefinition index : IndexDefinition.of(collection)) {
        if (index.type().equals("inverted") && name.equals(Value.of(index.name()))) {
          SearchSource source = SearchSource.Provider.load().index(collection, index);
          List<AstExpression> conditions = answerable(loop, declaration.name(), source);
          if (!conditions.isEmpty() || sortsByIndex(loop, declaration.name(), source)) {
            return search(loop, collection.name() + " INDEX " + index.name(), source, conditions);
          }
        }
      }
    }
    return null;
  }

  private Variable search(
      Clause.For loop, String name, SearchSource source, List<AstExpression> conditions) {
    Variable document = variable(loop);
    SearchConditionTranslator translator =
        new SearchConditionTranslator(block.binder(), document.name());
    SearchCondition condition =
        translator.condition(
            new LetsAfterSearch(after(loop)).inline(conjunction(conditions, loop.span())));
    add(
        new ViewRel.Loop(
            name, source, new SearchRequest(condition, List.of(), null), List.of(document)),
        translator.operands.stream().map(block::bind).toList());
    answered.addAll(conditions);
    return document;
  }

  /**
   * The conditions of the filters after the loop that need only the index and earlier variables.
   */
  private List<AstExpression> answerable(Clause.For loop, String document, SearchSource source) {
    List<AstExpression> conditions = new ArrayList<>();
    List<String> later = new ArrayList<>();
    LetsAfterSearch lets = new LetsAfterSearch(after(loop));
    for (Clause clause : after(loop)) {
      if (LetsAfterSearch.writes(clause)) {
        break;
      }
      if (clause instanceof Clause.Filter filter) {
        for (AstExpression written : conjuncts(filter.condition()).toList()) {
          AstExpression term = lets.inline(written);
          if (later.stream().noneMatch(name -> SearchConditionTranslator.mentions(term, name))
              && SearchConditionTranslator.mentions(term, document)
              && covers(source, document, term)) {
            conditions.add(written);
          }
        }
      } else if (clause instanceof Clause.For inner
          && inner.target() instanceof Target.Declaration declared) {
        later.add(declared.name());
      } else if (clause instanceof Clause.Let let
          && let.target() instanceof Target.Declaration declared) {
        later.add(declared.name());
      } else if (!(clause instanceof Clause.Sort)) {
        break;
      }
    }
    return conditions;
  }

  private boolean covers(SearchSource source, String document, AstExpression condition) {
    SearchConditionTranslator trial = new SearchConditionTranslator(block.binder(), document);
    try {
      trial.condition(condition);
    } catch (AqlException e) {
      // The filter is then bound like any other, which reports what is wrong with it.
      return false;
    }
    return trial.fields.stream()
        .allMatch(
            steps ->
                steps.stream().allMatch(AstExpression.Literal.class::isInstance)
                    && source.lists(
                        steps.stream()
                            .map(step -> ((AstExpression.Literal) step).value())
                            .toList()));
  }

  private boolean sortsByIndex(Clause.For loop, String document, SearchSource source) {
    if (source.primarySort().isEmpty()
        || !(after(loop).stream()
                .dropWhile(
                    clause -> clause instanceof Clause.Filter || clause instanceof Clause.Let)
                .findFirst()
                .orElse(null)
            instanceof Clause.Sort sort)) {
      return false;
    }
    List<String> path = new ArrayList<>();
    AstExpression key = sort.keys().getFirst().value();
    while (key instanceof AstExpression.Attribute access) {
      path.addFirst(access.name());
      key = access.object();
    }
    return key instanceof AstExpression.Name name
        && name.name().equals(document)
        && source
            .primarySort()
            .getFirst()
            .equals(new SearchSource.Order(path, sort.keys().getFirst().descending()));
  }

  /** A filter's condition, less what an index has answered. */
  AstExpression unanswered(AstExpression condition) {
    return answered.isEmpty()
        ? condition
        : conjunction(
            conjuncts(condition).filter(term -> !answered.contains(term)).toList(),
            condition.span());
  }

  private static Stream<AstExpression> conjuncts(AstExpression condition) {
    return condition instanceof AstExpression.And and
        ? and.operands().stream().flatMap(SearchBinder::conjuncts)
        : Stream.of(condition);
  }

  private static AstExpression conjunction(List<AstExpression> conditions, Span span) {
    return switch (conditions.size()) {
      case 0 -> new AstExpression.Literal(Value.of(true), span);
      case 1 -> conditions.getFirst();
      default -> new AstExpression.And(conditions, span);
    };
  }
}
