package dev.quiver.tests.generated;

import dev.quiver.core.error.Span;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.tests.harness.Dataset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Cuts a failing query and its data down for as long as the failure stays. */
final class Shrinker {
  private Shrinker() {}

  static String query(String failing, Predicate<String> fails) {
    String shortest = failing;
    // Candidates come outermost first, so those before a success are unlikely to succeed after it.
    for (int pass = 0; pass < 2; pass++) {
      List<String> candidates = candidates(shortest);
      for (int next = 0; next < candidates.size(); ) {
        String candidate = candidates.get(next);
        if (candidate.length() < shortest.length() && fails.test(candidate)) {
          shortest = candidate;
          candidates = candidates(shortest);
        } else {
          next++;
        }
      }
    }
    return shortest.replaceAll("\\s+", " ").strip();
  }

  private static List<String> candidates(String text) {
    List<String> candidates = new ArrayList<>();
    Query query = Parser.parse(text);
    dropClauses(text, query, candidates);
    Deque<AstExpression> terms = new ArrayDeque<>(AstExpressions.of(query));
    while (!terms.isEmpty()) {
      AstExpression term = terms.removeFirst();
      candidates.add(replace(text, term.span(), "1"));
      if (term instanceof AstExpression.Subquery subquery) {
        dropClauses(text, subquery.query(), candidates);
      } else {
        AstExpressions.children(term)
            .forEach(
                child ->
                    candidates.add(
                        replace(
                            text,
                            term.span(),
                            text.substring(child.span().start(), child.span().end()))));
      }
      terms.addAll(AstExpressions.children(term));
    }
    return candidates;
  }

  private static void dropClauses(String text, Query query, List<String> candidates) {
    query.clauses().reversed().forEach(clause -> candidates.add(replace(text, clause.span(), "")));
  }

  private static String replace(String text, Span span, String by) {
    return text.substring(0, span.start()) + by + text.substring(span.end());
  }

  /** Drops runs of documents, then attributes. */
  static Dataset dataset(Dataset failing, Predicate<Dataset> fails) {
    Dataset smallest = failing;
    for (int index = 0; index < failing.collections().size(); index++) {
      for (int run = documents(smallest, index).size(); run > 0; run /= 2) {
        for (int end = documents(smallest, index).size(); end > 0; end -= run) {
          List<Value> fewer = new ArrayList<>(documents(smallest, index));
          fewer.subList(Math.max(0, end - run), end).clear();
          smallest = ifFails(smallest, index, fewer, fails);
        }
        if (documents(smallest, index).size() > 30 * run) {
          break;
        }
      }
      for (String name :
          documents(smallest, index).stream()
              .flatMap(document -> ((ObjectValue) document).shape().names().stream())
              .distinct()
              .toList()) {
        if (!name.startsWith("_")) {
          smallest =
              ifFails(
                  smallest,
                  index,
                  documents(smallest, index).stream()
                      .map(document -> without(document, name))
                      .toList(),
                  fails);
        }
      }
    }
    return smallest;
  }

  private static List<Value> documents(Dataset dataset, int index) {
    return dataset.collections().get(index).documents();
  }

  private static Value without(Value document, String name) {
    Map<String, Value> attributes = ((ObjectValue) document).toMap();
    attributes.remove(name);
    return ObjectValue.of(attributes);
  }

  private static Dataset ifFails(
      Dataset known, int index, List<Value> documents, Predicate<Dataset> fails) {
    List<Dataset.Collection> collections = new ArrayList<>(known.collections());
    collections.set(index, collections.get(index).withDocuments(documents));
    return fails.test(known.withCollections(collections))
        ? known.withCollections(collections)
        : known;
  }
}
