package dev.quiver.store.disk;

import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.StringVector;
import dev.quiver.store.block.BlockContent;
import dev.quiver.store.block.ByteReader;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.DictionaryPiece;
import dev.quiver.store.encoding.StoredDictionaryEntries;
import dev.quiver.store.state.DerivedFiles;
import dev.quiver.store.state.StoreEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The stored part of one collection's dictionaries. Each checkpoint adds a file with the entries
 * that are new, and now and then joins the files into one. The files that dictionaries were opened
 * from are held as long as those are, since an old snapshot may be the first to read them.
 */
record DictionaryFiles(
    Dictionaries dictionaries, List<BlockFile> files, Map<String, Integer> sizes) {
  private static final int FILE_LIMIT = 8;

  /** The sizes count the entries of each path that the files hold, the null entry among them. */
  static DictionaryFiles open(
      List<BlockFile> files,
      Map<String, Integer> sizes,
      long collection,
      StoreEnvironment environment) {
    files.forEach(BlockFile::retain);
    return new DictionaryFiles(
        new Dictionaries(
            environment.memory(),
            path ->
                new StoredDictionaryEntries.Source(
                    pieces(files, path),
                    new RankFile(
                        environment.derived(),
                        new DerivedFiles.Name(collection, 0, "ranks/" + path))),
            () -> files.forEach(BlockFile::release)),
        files,
        sizes);
  }

  /** For dictionaries of which nothing is stored yet. */
  static DictionaryFiles none(Dictionaries dictionaries) {
    return new DictionaryFiles(dictionaries, List.of(), Map.of());
  }

  private static List<DictionaryPiece> pieces(List<BlockFile> files, String path) {
    List<DictionaryPiece> pieces = new ArrayList<>();
    for (BlockFile file : files) {
      ByteReader description = file.description();
      for (int buffer = 0; description.hasMore(); buffer += 2) {
        if (description.readString().equals(path)) {
          pieces.add(DictionaryPiece.of(file.verified(buffer), file.verified(buffer + 1)));
        }
      }
    }
    return pieces;
  }

  /** These files, with the entries that have been added since. */
  DictionaryFiles extended(Function<BlockContent, BlockFile> writer) {
    Map<String, Dictionary> written = new TreeMap<>();
    dictionaries
        .written()
        .forEach((path, dictionary) -> written.put(path, dictionary.view().get()));
    if (written.entrySet().stream()
        .noneMatch(entry -> entry.getValue().size() > sizes.getOrDefault(entry.getKey(), 1))) {
      return this;
    }
    boolean join = files.size() >= FILE_LIMIT;
    Map<String, Integer> next = new TreeMap<>(sizes);
    BlockContent content = new BlockContent();
    written.forEach(
        (path, dictionary) -> {
          StringVector entries = (StringVector) dictionary.entries();
          int first = join ? 1 : sizes.getOrDefault(path, 1);
          if (first < entries.size()) {
            DictionaryPiece.of(entries, first).forEach(piece -> add(path, piece, content));
            next.put(path, entries.size());
          }
        });
    for (String path : sizes.keySet()) {
      if (join && !written.containsKey(path)) {
        // Copied from file to file, they need no room on the heap.
        pieces(files, path).forEach(piece -> add(path, piece, content));
      }
    }
    List<BlockFile> all = new ArrayList<>(join ? List.of() : files);
    all.add(writer.apply(content));
    return new DictionaryFiles(dictionaries, all, next);
  }

  private static void add(String path, DictionaryPiece piece, BlockContent content) {
    content.description().writeString(path);
    content.add(path + ":index", BlockContent.Element.UINT32, piece.index());
    content.add(path, BlockContent.Element.UINT8, piece.body());
  }
}
