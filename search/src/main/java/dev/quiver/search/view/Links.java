package dev.quiver.search.view;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.inverted.FieldSpec;
import dev.quiver.search.inverted.InvertedIndex;
import java.util.List;

/** Reads the link from an arangosearch view to a collection. */
final class Links {
  /** By the identity of the stored link, whose view's primary sort never changes. */
  private static final Cache<Value, InvertedIndex> READ =
      CacheBuilder.newBuilder().weakKeys().build();

  private Links() {}

  /** The link as it is stored. */
  static Value normalize(Settings link, AnalyzerCatalog catalog) {
    if (link.has("nested")) {
      throw link.invalid("'nested' belongs in a field");
    }
    UsedAnalyzers analyzers = new UsedAnalyzers(catalog);
    link.put("analyzers", Settings.array(List.of(AnalyzerCatalog.IDENTITY)));
    link.put("fields", ObjectValue.EMPTY);
    link.flag("includeAllFields", false);
    link.choice("storeValues", "none", "id", "value");
    link.flag("trackListPositions", false);
    root(link, analyzers);
    analyzers.storeIn(link);
    return link.kept();
  }

  static InvertedIndex index(Value view, Value link) {
    return READ.asMap()
        .computeIfAbsent(
            link,
            _ ->
                InvertedIndex.of(
                    root(new Settings(link, "link"), UsedAnalyzers.storedIn(link)),
                    CommonSettings.readSort(new Settings(view, "view"), "primarySort"),
                    link));
  }

  private static FieldSpec root(Settings link, UsedAnalyzers analyzers) {
    FieldSpec defaults = new FieldSpec();
    defaults.analyzers = List.of(analyzers.require(link, AnalyzerCatalog.IDENTITY));
    FieldSpec root = field(link, defaults, analyzers);
    root.omitsEmptyDocuments = true;
    return root;
  }

  /** A field inherits all that it does not set, but for its fields. */
  private static FieldSpec field(Settings settings, FieldSpec parent, UsedAnalyzers analyzers) {
    FieldSpec spec = inherit(parent);
    if (settings.has("analyzers")) {
      spec.analyzers =
          settings.texts("analyzers").stream()
              .map(AnalyzerCatalog::ownName)
              .distinct()
              .map(name -> analyzers.require(settings, name))
              .toList();
      settings.put(
          "analyzers", Settings.array(spec.analyzers.stream().map(Analyzer::name).toList()));
    }
    spec.tracksPositions = settings.override("trackListPositions", parent.tracksPositions);
    if (settings.has("storeValues")) {
      spec.storesPresence = !settings.choice("storeValues", "none", "id", "value").equals("none");
    }
    settings.override("cache", false);
    if (settings.override("includeAllFields", parent.others != null)) {
      FieldSpec others = inherit(spec);
      others.others = others;
      spec.others = others;
    }
    readFields(settings, "fields", spec, spec, analyzers);
    if (!settings.within("nested").names().isEmpty()) {
      FieldSpec element = new FieldSpec();
      readFields(settings, "nested", spec, element, analyzers);
      spec.nested = element;
    }
    return spec;
  }

  private static FieldSpec inherit(FieldSpec parent) {
    FieldSpec spec = new FieldSpec();
    spec.analyzers = parent.analyzers;
    spec.tracksPositions = parent.tracksPositions;
    spec.storesPresence = parent.storesPresence;
    spec.elements = spec;
    return spec;
  }

  private static void readFields(
      Settings settings,
      String attribute,
      FieldSpec parent,
      FieldSpec owner,
      UsedAnalyzers analyzers) {
    if (settings.has(attribute)) {
      Settings fields = settings.within(attribute);
      for (String name : fields.names()) {
        Settings field = fields.within(name);
        owner.fields.put(name, field(field, parent, analyzers));
        fields.put(name, field.kept());
      }
      settings.put(attribute, fields.kept());
    }
  }
}
