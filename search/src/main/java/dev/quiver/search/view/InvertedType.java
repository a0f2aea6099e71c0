package dev.quiver.search.view;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.analysis.Feature;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.inverted.FieldSpec;
import dev.quiver.search.inverted.InvertedIndex;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The index type {@code inverted}. */
public final class InvertedType implements IndexType {
  static final String NAME = "inverted";

  private static final String EXPANSION = "[*]";

  /** By the identity of the stored options. */
  private static final Cache<Value, InvertedIndex> READ =
      CacheBuilder.newBuilder().weakKeys().build();

  /** What a field takes from the index, or from the field in which it is nested. */
  private record Defaults(
      Analyzer analyzer,
      @Nullable Set<Feature> features,
      boolean includeAllFields,
      boolean searchField,
      boolean trackListPositions) {
    Defaults read(Settings settings, UsedAnalyzers analyzers) {
      Analyzer own =
          settings.has("analyzer")
              ? analyzers.require(settings, settings.text("analyzer", null))
              : analyzer;
      if (settings.has("analyzer")) {
        settings.put("analyzer", Value.of(own.name()));
      }
      settings.override("cache", false);
      return new Defaults(
          own,
          settings.has("features")
              ? Feature.read(settings)
              : settings.has("analyzer") ? null : features,
          settings.override("includeAllFields", includeAllFields),
          settings.override("searchField", searchField),
          settings.override("trackListPositions", trackListPositions));
    }

    /** Makes the place index its values. */
    void apply(FieldSpec spec) {
      spec.analyzers = List.of(features == null ? analyzer : analyzer.withFeatures(features));
      spec.storesPresence = true;
      unpack(spec);
    }

    void unpack(FieldSpec spec) {
      if (searchField && spec.elements == null) {
        spec.elements = spec;
        spec.tracksPositions = trackListPositions;
      }
    }

    @Nullable FieldSpec others() {
      if (!includeAllFields) {
        return null;
      }
      FieldSpec others = new FieldSpec();
      apply(others);
      others.others = others;
      return others;
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ObjectValue normalize(ObjectValue given, Snapshot snapshot) {
    Settings settings = new Settings(given, "inverted index");
    UsedAnalyzers analyzers = new UsedAnalyzers(AnalyzerCatalog.of(snapshot));
    if (settings.flag("unique", false)) {
      throw settings.invalid("it cannot be unique");
    }
    settings.put("sparse", Value.of(true));
    settings.put("analyzer", Value.of(AnalyzerCatalog.IDENTITY));
    Stream.of("includeAllFields", "searchField", "trackListPositions")
        .forEach(name -> settings.flag(name, false));
    FieldSpec root = root(settings, analyzers);
    if (root.fields.isEmpty() && root.others == null) {
      throw settings.invalid("it needs 'fields' or 'includeAllFields'");
    }
    Settings sort = settings.within("primarySort");
    CommonSettings.readSort(sort, "fields");
    sort.choice("compression", "lz4", "none");
    sort.override("cache", false);
    settings.put("primarySort", sort.kept());
    CommonSettings.readTuning(settings);
    analyzers.storeIn(settings);
    return settings.kept();
  }

  @Override
  public List<IndexSegments> data(IndexDefinition index) {
    return List.of(index(index).segments());
  }

  static InvertedIndex index(IndexDefinition index) {
    return READ.asMap()
        .computeIfAbsent(
            index.options(),
            options -> {
              Settings settings = new Settings(options, "inverted index");
              return InvertedIndex.of(
                  root(settings, UsedAnalyzers.storedIn(options)),
                  CommonSettings.readSort(settings.within("primarySort"), "fields"),
                  options);
            });
  }

  private static FieldSpec root(Settings settings, UsedAnalyzers analyzers) {
    Defaults defaults =
        new Defaults(
                analyzers.require(settings, AnalyzerCatalog.IDENTITY), null, false, false, false)
            .read(settings, analyzers);
    FieldSpec root = new FieldSpec();
    root.others = defaults.others();
    readFields(settings, "fields", root, defaults, analyzers);
    return root;
  }

  private static void readFields(
      Settings settings,
      String attribute,
      FieldSpec owner,
      Defaults defaults,
      UsedAnalyzers analyzers) {
    List<Value> kept = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Value given : settings.elements(attribute)) {
      Settings field =
          settings.within(
              "field " + (kept.size() + 1),
              given instanceof StringValue ? ObjectValue.of(Map.of("name", given)) : given);
      String name = field.text("name", null);
      if (!seen.add(name.replace(EXPANSION, ""))) {
        throw field.invalid("'" + name + "' is indexed twice");
      }
      Defaults own = defaults.read(field, analyzers);
      FieldSpec spec = descend(owner, name, own, field);
      spec.others = own.others();
      if (field.elements("nested").isEmpty()) {
        own.apply(spec);
        spec.indexesMissingAsNull = !own.trackListPositions();
      } else if (name.contains(EXPANSION)) {
        throw field.invalid("a field with 'nested' cannot have " + EXPANSION);
      } else {
        FieldSpec element = new FieldSpec();
        readFields(field, "nested", element, own, analyzers);
        spec.nested = element;
        spec.storesPresence = true;
      }
      kept.add(field.kept());
    }
    settings.put(attribute, new ArrayValue(kept));
  }

  /** The place of a path like {@code a.b[*].c}, which is made as far as it is missing. */
  private static FieldSpec descend(FieldSpec root, String path, Defaults own, Settings field) {
    if (path.indexOf(EXPANSION) != path.lastIndexOf(EXPANSION)) {
      throw field.invalid("'" + path + "' expands more than one array");
    }
    FieldSpec spec = root;
    for (String step : path.split("\\.", -1)) {
      boolean expands = step.endsWith(EXPANSION);
      String name =
          CommonSettings.path(
                  field, expands ? step.substring(0, step.length() - EXPANSION.length()) : step)
              .getFirst();
      FieldSpec others = spec.others;
      spec = spec.fields.computeIfAbsent(name, _ -> like(others));
      own.unpack(spec);
      if (expands) {
        spec.elements = spec.elements == null ? like(others) : spec.elements;
        spec = spec.elements;
      }
    }
    return spec;
  }

  /** A place on the way to a field is otherwise indexed as it would be without that field. */
  private static FieldSpec like(@Nullable FieldSpec others) {
    FieldSpec spec = new FieldSpec();
    if (others != null) {
      spec.analyzers = others.analyzers;
      spec.storesPresence = true;
      spec.others = others;
      spec.elements = others.elements == null ? null : spec;
      spec.tracksPositions = others.tracksPositions;
    }
    return spec;
  }
}
