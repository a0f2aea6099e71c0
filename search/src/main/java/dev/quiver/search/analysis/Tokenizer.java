package dev.quiver.search.analysis;

import java.util.List;

/** What one type of analyzer does to a string. Safe for many threads. */
@FunctionalInterface
public interface Tokenizer {
  List<AnalyzedToken> tokens(String text);
}
