package dev.quiver.search.inverted;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.geo.Geometry;
import dev.quiver.search.analysis.AnalyzedToken;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.GeoTokenizer;
import dev.quiver.search.analysis.WildcardTokenizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;

/** Turns values into the fields of Lucene documents, one document after another. */
final class DocumentFields {
  /** UTF-8 has at most three bytes for a char. */
  private static final int SURELY_SHORT = IndexWriter.MAX_TERM_LENGTH / 3;

  /** An element of a nested array, which becomes a document after all the rows. */
  record Element(int parent, String path, FieldSpec spec, Value value) {}

  final Queue<Element> elements = new ArrayDeque<>();

  private final Map<String, FieldTokens> streams = new HashMap<>();
  private final Map<String, List<Value>> kept = new HashMap<>();
  private final List<IndexableField> fields = new ArrayList<>();
  private int document = -1;

  /** Whether an analyzer was given a text, which counts as indexed even without a token. */
  private boolean sawText;

  /** The list is valid until the next call. */
  List<IndexableField> ofRow(FieldSpec spec, Value row) {
    begin();
    addAttributes(spec, "", row);
    if (spec.omitsEmptyDocuments && fields.isEmpty() && !sawText) {
      fields.add(new NumericDocValuesField(LuceneFieldNames.OMITTED, 1));
    }
    return end();
  }

  List<IndexableField> ofElement(Element element) {
    begin();
    flag(LuceneFieldNames.ELEMENTS, element.path());
    fields.add(new NumericDocValuesField(LuceneFieldNames.PARENT, element.parent()));
    addAttributes(element.spec(), LuceneFieldNames.nested(element.path()), element.value());
    return end();
  }

  private void begin() {
    document++;
    sawText = false;
    fields.clear();
    kept.clear();
  }

  private List<IndexableField> end() {
    kept.forEach(
        (name, values) ->
            fields.add(
                new BinaryDocValuesField(name, new BytesRef(Json.write(new ArrayValue(values))))));
    return fields;
  }

  private void addAttributes(FieldSpec spec, String path, Value value) {
    ObjectValue object = value instanceof ObjectValue given ? given : ObjectValue.EMPTY;
    for (int index = 0; index < object.size(); index++) {
      if (spec.attribute(object.name(index)) instanceof FieldSpec field) {
        add(field, LuceneFieldNames.attribute(path, object.name(index)), object.value(index));
      }
    }
    spec.fields.forEach(
        (name, field) -> {
          if (!object.has(name)) {
            addMissing(field, LuceneFieldNames.attribute(path, name));
          }
        });
  }

  private void addMissing(FieldSpec spec, String path) {
    if (spec.indexesMissingAsNull) {
      flag(LuceneFieldNames.nulls(path), "");
    }
    addAttributes(spec, path, Value.NULL);
    if (spec.elements != null && spec.elements != spec) {
      addMissing(spec.elements, path);
    }
  }

  private void add(FieldSpec spec, String path, Value value) {
    switch (value) {
      case ArrayValue array -> {
        if (!addShape(spec, path, value)) {
          addElements(spec, path, array);
        }
        return;
      }
      case ObjectValue _ -> addShape(spec, path, value);
      case StringValue(String text) ->
          spec.analyzers.forEach(analyzer -> addText(spec, path, analyzer, text));
      default -> addPrimitive(spec, path, value);
    }
    addAttributes(spec, path, value);
  }

  private void addElements(FieldSpec spec, String path, ArrayValue array) {
    if (spec.nested != null) {
      flag(LuceneFieldNames.ARRAYS, path);
      present(spec, LuceneFieldNames.arrays(path));
    }
    for (int index = 0; index < array.size(); index++) {
      if (spec.nested != null) {
        elements.add(new Element(document, path, spec.nested, array.get(index)));
      }
      if (spec.elements != null) {
        add(
            spec.elements,
            spec.tracksPositions ? LuceneFieldNames.position(path, index) : path,
            array.get(index));
      }
    }
  }

  private void addPrimitive(FieldSpec spec, String path, Value value) {
    if (spec.analyzers.isEmpty()) {
      return;
    }
    if (value instanceof NumberValue number) {
      fields.add(
          new LongPoint(LuceneFieldNames.numbers(path), LuceneFieldNames.point(number.asDouble())));
      present(spec, LuceneFieldNames.numbers(path));
    } else {
      String field =
          value.isNull() ? LuceneFieldNames.nulls(path) : LuceneFieldNames.booleans(path);
      flag(field, Casts.toText(value));
      present(spec, field);
    }
  }

  private void addText(FieldSpec spec, String path, Analyzer analyzer, String text) {
    if (analyzer.tokenizer() instanceof GeoTokenizer) {
      return;
    }
    sawText = true;
    List<AnalyzedToken> tokens = analyzer.tokenizer().tokens(text);
    if (!tokens.isEmpty() && !(tokens.getFirst().term() instanceof StringValue)) {
      tokens.forEach(token -> addPrimitive(spec, path, token.term()));
      return;
    }
    String name = LuceneFieldNames.analyzed(path, analyzer.name());
    present(spec, name);
    if (tokens.isEmpty()) {
      return;
    }
    FieldTokens stream =
        streams.computeIfAbsent(name, _ -> new FieldTokens(name, analyzer.features()));
    if (stream.isEmpty()) {
      fields.add(stream.field);
    }
    stream.add(text, tokens);
    for (AnalyzedToken token : tokens) {
      if (token.text().length() > SURELY_SHORT
          && new BytesRef(token.text()).length > IndexWriter.MAX_TERM_LENGTH) {
        keep(LuceneFieldNames.longTerms(name), token.term());
      }
    }
    if (analyzer.tokenizer() instanceof WildcardTokenizer wildcard) {
      wildcard
          .inner()
          .tokens(text)
          .forEach(token -> keep(LuceneFieldNames.originals(name), token.term()));
    }
  }

  /** Gives whether every analyzer took the value as a shape. */
  private boolean addShape(FieldSpec spec, String path, Value value) {
    int shapes = 0;
    for (Analyzer analyzer : spec.analyzers) {
      if (analyzer.tokenizer() instanceof GeoTokenizer geo
          && geo.shape(geo.geoJson(value)) instanceof Geometry shape) {
        String name = LuceneFieldNames.analyzed(path, analyzer.name());
        geo.cells(shape).forEach(cell -> fields.add(new LongPoint(name, cell.id())));
        keep(LuceneFieldNames.originals(name), geo.geoJson(value));
        present(spec, name);
        shapes++;
      }
    }
    return shapes > 0 && shapes == spec.analyzers.size();
  }

  private void keep(String field, Value value) {
    kept.computeIfAbsent(field, _ -> new ArrayList<>()).add(value);
  }

  private void present(FieldSpec spec, String field) {
    if (spec.storesPresence) {
      flag(LuceneFieldNames.PRESENT, field);
    }
  }

  private void flag(String field, String term) {
    fields.add(new StringField(field, LuceneFieldNames.term(new BytesRef(term)), Field.Store.NO));
  }
}
