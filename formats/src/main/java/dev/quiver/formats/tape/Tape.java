package dev.quiver.formats.tape;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.table.PathSelection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Documents in a few flat arrays, after simdjson's tape, so that reading them allocates nothing. It
 * serves chunk after chunk, and one thread at a time.
 *
 * <p>A value is an int, its <em>node</em>: its kind in the low bits, and above them the place of
 * its word. The word is a number itself, a string's range of the text, an array's range of the
 * members, or an object's {@link KeySequence} and first member. Null is the node 0, whose word is
 * 0.
 *
 * <pre>
 * {"a": 7, "b": [true]}   words:   0, 7, 1, members 0..1, keys "a b" and member 1
 *                         members: BOOLEAN at 2, LONG at 1, ARRAY at 3
 * </pre>
 *
 * Its size follows the number of values, however many different paths they have.
 */
public final class Tape {
  public static final int NULL = 0;
  static final int BOOLEAN = 1;
  static final int LONG = 2;
  static final int DOUBLE = 3;
  static final int STRING = 4;
  static final int ARRAY = 5;
  static final int OBJECT = 6;
  private static final int KIND_BITS = 3;
  static final int KIND_MASK = (1 << KIND_BITS) - 1;

  private static final int FIRST_CAPACITY = 1 << 10;

  /** Objects that are used as maps bring ever new keys, which are forgotten past so many. */
  private static final int MOST_KEPT_SEQUENCES = 1 << 14;

  private long[] words = new long[FIRST_CAPACITY];
  int[] members = new int[FIRST_CAPACITY];
  int[] documents = new int[FIRST_CAPACITY];
  byte[] text;
  final List<KeySequence> sequences = new ArrayList<>();

  private final PathSelection paths;
  private TapeSelection selection;
  private int wordCount = 1;
  private int memberCount;
  private int documentCount;

  /** The members of the arrays and whole objects that are open, whose sizes are not yet known. */
  private int[] pending = new int[FIRST_CAPACITY];

  private int pendingCount;
  private byte[] ownText = new byte[BufferPool.PADDING];
  private int textEnd;

  public Tape(PathSelection paths) {
    this.paths = paths;
    selection = TapeSelection.of(paths, sequences);
    text = ownText;
  }

  /** What is kept of a document. */
  public TapeSelection selection() {
    return selection;
  }

  /** The number of documents. */
  public int size() {
    return documentCount;
  }

  public void clear() {
    wordCount = 1;
    memberCount = 0;
    documentCount = 0;
    pendingCount = 0;
    text = ownText;
    textEnd = 0;
    if (sequences.size() > MOST_KEPT_SEQUENCES) {
      sequences.clear();
      selection = TapeSelection.of(paths, sequences);
    }
  }

  /** Lets strings be views of these bytes. The tape must be empty. */
  public void borrow(byte[] bytes, int end) {
    text = bytes;
    textEnd = end;
  }

  public int addBoolean(boolean value) {
    return add(BOOLEAN, value ? 1 : 0);
  }

  public int addLong(long value) {
    return add(LONG, value);
  }

  public int addDouble(double value) {
    return add(DOUBLE, Double.doubleToRawLongBits(value));
  }

  public int addString(byte[] bytes, int start, int end) {
    return add(STRING, bytes == text ? pair(start, end) : copy(bytes, start, end));
  }

  /** Adds an object with the selected attributes, all null, and gives the place of the first. */
  public int openSelected(TapeSelection selected) {
    int count = selected.size();
    int first = reserveMembers(count);
    for (int index = 0; index < count; index++) {
      members[first + index] = NULL;
    }
    return first;
  }

  public void setMember(int place, int node) {
    members[place] = node;
  }

  /** Makes some of the values the members at every {@code step}th place from the first on. */
  public void setLongs(int first, int step, long[] values, int start, int end) {
    int place = reserveWords(end - start);
    System.arraycopy(values, start, words, place, end - start);
    for (int index = 0; index < end - start; index++) {
      members[first + index * step] = ((place + index) << KIND_BITS) | LONG;
    }
  }

  public int closeSelected(TapeSelection selected, int first) {
    return add(OBJECT, pair(selected.keys().id, first));
  }

  /** Starts an array or a whole object, and gives the mark that ends it. */
  public int mark() {
    return pendingCount;
  }

  /** Adds a member to the innermost array or whole object. */
  public void push(int node) {
    if (pendingCount == pending.length) {
      pending = Arrays.copyOf(pending, 2 * pendingCount);
    }
    pending[pendingCount++] = node;
  }

  public int closeArray(int mark) {
    int first = settle(mark);
    return add(ARRAY, pair(first, memberCount));
  }

  public int closeObject(KeySequence keys, int mark) {
    return add(OBJECT, pair(keys.id, settle(mark)));
  }

  public void addDocument(int node) {
    if (documentCount == documents.length) {
      documents = Arrays.copyOf(documents, 2 * documentCount);
    }
    documents[documentCount++] = node;
  }

  /** The keys of the empty object. */
  public KeySequence noKeys() {
    return sequences.getFirst();
  }

  /** Adds documents whose attributes are all null, and gives the place of the first member. */
  public int addDocuments(KeySequence keys, int count) {
    int first = reserveMembers(count * keys.length);
    Arrays.fill(members, first, memberCount, NULL);
    for (int row = 0; row < count; row++) {
      addDocument(add(OBJECT, pair(keys.id, first + row * keys.length)));
    }
    return first;
  }

  /** Forgets a document that was begun. */
  public void discard() {
    pendingCount = 0;
  }

  long word(int node) {
    return words[node >>> KIND_BITS];
  }

  static int high(long word) {
    return (int) (word >>> Integer.SIZE);
  }

  private static long pair(int high, int low) {
    return ((long) high << Integer.SIZE) + low;
  }

  private int add(int kind, long word) {
    int place = reserveWords(1);
    words[place] = word;
    return (place << KIND_BITS) | kind;
  }

  private int reserveWords(int count) {
    int first = wordCount;
    wordCount += count;
    if (wordCount > words.length) {
      words = Arrays.copyOf(words, 2 * wordCount);
    }
    return first;
  }

  private int settle(int mark) {
    int first = reserveMembers(pendingCount - mark);
    System.arraycopy(pending, mark, members, first, pendingCount - mark);
    pendingCount = mark;
    return first;
  }

  private int reserveMembers(int count) {
    int first = memberCount;
    memberCount += count;
    if (memberCount > members.length) {
      members = Arrays.copyOf(members, 2 * memberCount);
    }
    return first;
  }

  /** A vector's strings share one array, so borrowed text moves along with the first copy. */
  private long copy(byte[] bytes, int start, int end) {
    int first = textEnd;
    textEnd = Math.addExact(first, end - start);
    if (textEnd > ownText.length - BufferPool.PADDING) {
      ownText = new byte[(int) Math.min(2L * textEnd + BufferPool.PADDING, Integer.MAX_VALUE - 8)];
    }
    if (text != ownText) {
      System.arraycopy(text, 0, ownText, 0, first);
      text = ownText;
    }
    System.arraycopy(bytes, start, text, first, end - start);
    return pair(first, textEnd);
  }
}
