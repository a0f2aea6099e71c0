package dev.quiver.search.fulltext;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.SnapshotView;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.index.IndexCandidates;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSegment;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.roaringbitmap.RoaringBitmap;

/** The function that reads a collection through a full-text index. */
public final class FulltextFunctions implements FunctionFamily {
  private static final Pattern TERM =
      Pattern.compile("(?=[^\\s,])([+|-]?)\\s*(?:([^\\s,:]*):)?([^\\s,]*)");

  @AqlFunction(
      name = "FULLTEXT",
      summary =
          "The documents whose attribute has the words of a list, by a full-text index. Before a"
              + " word, `prefix:` matches its start, `-` excludes it and `|` offers it as an"
              + " alternative.",
      example = "FULLTEXT(places, 'name', 'prefix:par')[*].name",
      purity = ScalarFunction.Purity.STABLE,
      collectionNames = 0)
  static Value fulltext(
      FunctionInvocation call, String name, Value attribute, Value query, Optional<Value> limit) {
    Value most = limit.orElse(Value.NULL);
    if (!(attribute instanceof StringValue(String path))
        || !(query instanceof StringValue(String terms))
        || !(most.isNull() || most instanceof NumberValue)) {
      throw call.fail(
          ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH,
          "the attribute and the query must be strings, and the limit a number");
    }
    CollectionSnapshot collection = SnapshotView.of(call.context()).collection(name);
    IndexDefinition index =
        IndexDefinition.of(collection).stream()
            .filter(
                each ->
                    each.type().equals(FulltextIndex.NAME)
                        && each.fields().getFirst().toString().equals(path))
            .findFirst()
            .orElseThrow(
                () ->
                    call.fail(
                        ErrorCode.FULLTEXT_INDEX_MISSING,
                        "no suitable fulltext index found for fulltext query on '"
                            + name
                            + "."
                            + path
                            + "'"));
    IndexCandidates found = new IndexCandidates(collection, null, call.context()::checkCancelled);
    for (int row :
        search(call, WordTable.segments(index).of(collection, found::checkCancelled), terms)) {
      found.add(row);
    }
    return new ArrayValue(
        found.documents(
            call.context()::checkAllocation,
            Casts.toLong(most) > 0 ? Casts.toLong(most) : Long.MAX_VALUE));
  }

  /** Terms apply from left to right, and the first one's operator does not count. */
  private static RoaringBitmap search(
      FunctionInvocation call, List<IndexSegment> segments, String query) {
    RoaringBitmap result = null;
    for (Matcher term = TERM.matcher(query); term.find(); ) {
      call.context().checkCancelled();
      String qualifier =
          Objects.requireNonNullElse(term.group(2), "complete").toLowerCase(Locale.ROOT);
      if (term.group(3).isEmpty()
          || !(qualifier.equals("complete") || qualifier.equals("prefix"))) {
        throw call.fail(
            ErrorCode.BAD_PARAMETER,
            "'" + term.group() + "' is not a word, prefix:word or complete:word");
      }
      RoaringBitmap rows = new RoaringBitmap();
      for (IndexSegment segment : segments) {
        new WordTable(segment)
            .find(WordSplitter.normalize(term.group(3)), qualifier.equals("prefix"), rows);
      }
      result =
          result == null
              ? rows
              : switch (term.group(1)) {
                case "|" -> RoaringBitmap.or(result, rows);
                case "-" -> RoaringBitmap.andNot(result, rows);
                default -> RoaringBitmap.and(result, rows);
              };
    }
    if (result == null) {
      throw call.fail(ErrorCode.BAD_PARAMETER, "the query has no word");
    }
    return result;
  }
}
