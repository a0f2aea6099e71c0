package dev.quiver.search.view;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.inverted.FieldSpec;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the definition of a view, or a change to it, and makes its entry in the catalog. */
final class ViewDefinitions {
  private static final List<String> CHANGEABLE =
      List.of(
          "cleanupIntervalStep",
          "commitIntervalMsec",
          "consolidationIntervalMsec",
          "consolidationPolicy");

  private ViewDefinitions() {}

  static ObjectValue create(Value definition, long id, Snapshot snapshot) {
    Settings settings = new Settings(definition, "view " + definition.attribute("name"));
    settings.put("id", Value.of(Long.toString(id)));
    settings.put(
        "globallyUniqueId",
        Value.of("h" + HexFormat.of().withUpperCase().toHexDigits(id, 12) + "/" + id));
    return read(settings, Map.of(), List.of(), snapshot);
  }

  /** Properties that are fixed at creation are passed over, as in ArangoDB. */
  static ObjectValue change(StoredView view, Value properties, boolean replace) {
    Settings given = new Settings(properties, "view " + view.entry().attribute("name"));
    Map<String, Value> merged = view.entry().toMap();
    for (String name : CHANGEABLE) {
      if (replace || given.has(name)) {
        merged.put(name, given.given(name));
      }
    }
    merged.put("links", given.given("links"));
    merged.put("indexes", given.given("indexes"));
    Settings settings =
        new Settings(ObjectValue.of(merged), "view " + view.entry().attribute("name"));
    settings.text("id", null);
    settings.text("globallyUniqueId", null);
    return read(
        settings,
        replace ? Map.of() : view.links(),
        replace ? List.of() : view.aliased(),
        view.snapshot());
  }

  private static ObjectValue read(
      Settings settings,
      Map<String, Value> links,
      List<StoredView.Aliased> indexes,
      Snapshot snapshot) {
    settings.text("name", null);
    settings.require("type");
    if (settings.choice("type", "arangosearch", StoredView.ALIAS).equals(StoredView.ALIAS)) {
      readIndexes(settings, new ArrayList<>(indexes), snapshot);
    } else {
      CommonSettings.readTuning(settings);
      CommonSettings.readSort(settings, "primarySort");
      settings.choice("primarySortCompression", "lz4", "none");
      settings.override("primarySortCache", false);
      readLinks(settings, links, snapshot);
    }
    return settings.kept();
  }

  private static void readLinks(Settings settings, Map<String, Value> earlier, Snapshot snapshot) {
    Map<String, Value> links = new TreeMap<>();
    earlier.forEach((name, link) -> links.put(Long.toString(snapshot.collection(name).id()), link));
    Settings given = settings.within("links");
    for (String name : given.names()) {
      if (snapshot.collection(name).isAttached()) {
        throw CollectionSnapshot.readOnly(name);
      }
      String id = Long.toString(snapshot.collection(name).id());
      if (given.has(name)) {
        links.put(id, Links.normalize(given.within(name), AnalyzerCatalog.of(snapshot)));
      } else {
        links.remove(id);
      }
    }
    settings.put("links", ObjectValue.of(links));
  }

  private static void readIndexes(
      Settings settings, List<StoredView.Aliased> indexes, Snapshot snapshot) {
    for (Value element : settings.elements("indexes")) {
      Settings given = settings.within("indexes", element);
      CollectionSnapshot collection = snapshot.collection(given.text("collection", null));
      String name = given.text("index", null);
      IndexDefinition index =
          IndexDefinition.of(collection).stream()
              .filter(
                  each ->
                      each.type().equals(InvertedType.NAME)
                          && List.of(
                                  each.name(),
                                  Long.toString(each.id()),
                                  collection.name() + "/" + each.id())
                              .contains(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      given.invalid(
                          "'" + collection.name() + "' has no inverted index '" + name + "'"));
      StoredView.Aliased aliased = new StoredView.Aliased(collection, index);
      boolean had = indexes.removeIf(each -> each.stored().equals(aliased.stored()));
      if (given.choice("operation", "add", "del").equals("add")) {
        indexes.forEach(other -> checkAgreement(given, index, other.index()));
        indexes.add(aliased);
      } else if (!had) {
        throw given.invalid("the view does not have the index '" + name + "'");
      }
    }
    settings.put(
        "indexes", new ArrayValue(indexes.stream().map(StoredView.Aliased::stored).toList()));
  }

  private static void checkAgreement(
      Settings settings, IndexDefinition left, IndexDefinition right) {
    String both = "the indexes '" + left.name() + "' and '" + right.name() + "' differ in ";
    for (String option : List.of("primarySort", "storedValues")) {
      if (!ValueOrder.equal(left.options().attribute(option), right.options().attribute(option))) {
        throw settings.invalid(both + option);
      }
    }
    if (disagreement(InvertedType.index(left).root(), InvertedType.index(right).root(), "")
        instanceof String path) {
      throw settings.invalid(both + "the analyzer or searchField of '" + path.substring(1) + "'");
    }
  }

  /** The path of a field that the two index in different ways, if there is one. */
  private static @Nullable String disagreement(
      @Nullable FieldSpec left, @Nullable FieldSpec right, String path) {
    if (left == null || right == null) {
      return null;
    }
    if (left.find(List.of(), false) instanceof FieldSpec one
        && right.find(List.of(), false) instanceof FieldSpec other
        && (!one.analyzers.getFirst().name().equals(other.analyzers.getFirst().name())
            || (one.elements == one) != (other.elements == other))) {
      return path;
    }
    Stream<@Nullable String> named =
        Stream.concat(left.fields.keySet().stream(), right.fields.keySet().stream())
            .distinct()
            .map(
                name ->
                    disagreement(
                        left.fields.getOrDefault(name, left.others),
                        right.fields.getOrDefault(name, right.others),
                        path + "." + name));
    Stream<@Nullable String> rest =
        Stream.of(
            left.others == left && right.others == right
                ? null
                : disagreement(left.others, right.others, path + ".*"),
            disagreement(left.nested, right.nested, path + "[?]"));
    return Stream.concat(named, rest).filter(Objects::nonNull).findFirst().orElse(null);
  }
}
