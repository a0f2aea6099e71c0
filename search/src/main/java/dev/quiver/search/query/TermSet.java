package dev.quiver.search.query;

import dev.quiver.core.value.Casts;
import dev.quiver.functions.EditDistance;
import dev.quiver.functions.text.LikePattern;
import dev.quiver.search.inverted.LuceneFieldNames;
import dev.quiver.search.inverted.Postings;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.apache.lucene.util.automaton.LevenshteinAutomata;
import org.jspecify.annotations.Nullable;

/** Some terms of a field, listed or described. */
interface TermSet {
  /** Takes a term, whole, and an enumeration that stands at it. */
  @FunctionalInterface
  interface Visitor {
    void visit(BytesRef term, TermsEnum position) throws IOException;
  }

  void forEach(SegmentSnapshot part, TextField field, Visitor visitor) throws IOException;

  static TermSet of(List<BytesRef> terms) {
    return new Listed(terms);
  }

  static TermSet of(String term) {
    return of(List.of(new BytesRef(term)));
  }

  /** In the order of bytes. There is no upper bound if it is null. */
  static TermSet between(String low, boolean withLow, @Nullable String high, boolean withHigh) {
    BytesRef from = new BytesRef(low);
    BytesRef to = high == null ? null : new BytesRef(high);
    return new Scanned(
        from,
        term -> to == null || term.compareTo(to) < (withHigh ? 1 : 0),
        term -> withLow || !term.bytesEquals(from),
        null);
  }

  static TermSet startingWith(String prefix) {
    return startingWith(prefix, _ -> true, null);
  }

  private static TermSet startingWith(
      String prefix, Predicate<BytesRef> test, @Nullable CompiledAutomaton guide) {
    BytesRef from = new BytesRef(prefix);
    return new Scanned(from, term -> StringHelper.startsWith(term, from), test, guide);
  }

  /** In SEARCH, unlike in FILTER, a backslash before an ordinary character is dropped. */
  static String withoutIdleEscapes(String pattern) {
    return pattern.replaceAll("(\\\\[%_\\\\])|\\\\", "$1");
  }

  static TermSet like(String written) {
    String pattern = withoutIdleEscapes(written);
    LikePattern like = LikePattern.of(pattern, false);
    return startingWith(
        pattern.split("[%_\\\\]", 2)[0],
        term -> like.matches(term.bytes, term.offset, term.offset + term.length),
        null);
  }

  /** The terms that have the prefix, and after it are at most so many edits from the target. */
  static TermSet near(
      String prefix, String target, int edits, boolean swaps, Runnable checkCancelled) {
    boolean guided =
        edits <= LevenshteinAutomata.MAXIMUM_SUPPORTED_DISTANCE
            && prefix.length() + target.length() <= Scanned.LONGEST_GUIDE;
    int length = target.codePointCount(0, target.length());
    return startingWith(
        prefix,
        term -> {
          String rest = term.utf8ToString().substring(prefix.length());
          return Math.abs(rest.codePointCount(0, rest.length()) - length) <= edits
              && EditDistance.between(
                      rest,
                      target,
                      swaps,
                      rest.length() > Scanned.LONGEST_GUIDE ? checkCancelled : () -> {})
                  <= edits;
        },
        guided
            ? new CompiledAutomaton(
                new LevenshteinAutomata(target, swaps).toAutomaton(edits, prefix), true, false)
            : null);
  }

  /** Terms that are looked up. */
  record Listed(List<BytesRef> terms) implements TermSet {
    @Override
    public void forEach(SegmentSnapshot part, TextField field, Visitor visitor) throws IOException {
      TermsEnum position = Terms.getTerms(part.reader(), field.name()).iterator();
      for (BytesRef term : terms) {
        if (position.seekExact(LuceneFieldNames.term(term))) {
          visitor.visit(term, position);
        }
      }
    }
  }

  /**
   * The terms that pass a test, among those from a first one on while they are in range.
   *
   * @param guide accepts all of them, and lets Lucene skip most others
   */
  record Scanned(
      BytesRef first,
      Predicate<BytesRef> inRange,
      Predicate<BytesRef> test,
      @Nullable CompiledAutomaton guide)
      implements TermSet {
    /** An automaton takes long to build for a long word. */
    private static final int LONGEST_GUIDE = 64;

    private static final int TERMS_PER_CHECK = 1024;

    @Override
    public void forEach(SegmentSnapshot part, TextField field, Visitor visitor) throws IOException {
      Terms terms = part.reader().terms(field.name());
      if (terms == null) {
        return;
      }
      TermsEnum position = guide == null ? terms.iterator() : guide.getTermsEnum(terms);
      BytesRef term =
          guide != null
              ? position.next()
              : position.seekCeil(first) == TermsEnum.SeekStatus.END ? null : position.term();
      for (int seen = 1;
          term != null && !isDigest(term) && inRange.test(term);
          term = position.next()) {
        if (seen++ % TERMS_PER_CHECK == 0) {
          field.checkCancelled().run();
        }
        if (test.test(term)) {
          visitor.visit(term, position);
        }
      }
      if (part.reader().getBinaryDocValues(LuceneFieldNames.longTerms(field.name()))
          instanceof BinaryDocValues kept) {
        longTerms(kept).forEach(part, field, visitor);
      }
    }

    private static boolean isDigest(BytesRef term) {
      return term.length > 0 && term.bytes[term.offset] == LuceneFieldNames.DIGEST;
    }

    private TermSet longTerms(BinaryDocValues kept) throws IOException {
      Set<BytesRef> found = new LinkedHashSet<>();
      while (kept.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        Postings.values(kept).stream()
            .map(value -> new BytesRef(Casts.toText(value)))
            .filter(term -> term.compareTo(first) >= 0 && inRange.test(term) && test.test(term))
            .forEach(found::add);
      }
      return TermSet.of(List.copyOf(found));
    }
  }
}
