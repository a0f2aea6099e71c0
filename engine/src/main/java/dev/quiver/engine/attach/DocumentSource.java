package dev.quiver.engine.attach;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Structs;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.column.Revisions;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.state.KeyGenerator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows as documents, with the {@code _key}, {@code _id} and {@code _rev} that an import
 * gives.
 */
final class DocumentSource implements TableSource {
  private static final Shape DOCUMENT = Shape.of(Names.KEY, Names.ID, Names.REVISION);
  private static final Shape EDGE =
      Shape.of(Names.KEY, Names.ID, Names.FROM, Names.TO, Names.REVISION);

  /** The room for the digits of a long. */
  private static final int DIGITS = 19;

  private final TableSource rows;
  private final byte[] prefix;
  private final Constant revision;
  private final LateKeys lateKeys;

  DocumentSource(TableSource rows, String collection, long revision, LateKeys lateKeys) {
    this.lateKeys = lateKeys;
    this.rows = rows;
    prefix = (collection + "/").getBytes(UTF_8);
    this.revision = new Constant(Value.of(Revisions.text(revision)));
  }

  static boolean isEdge(TableSource table) {
    return table.firstAttributes().containsAll(List.of(Names.FROM, Names.TO));
  }

  @Override
  public List<String> firstAttributes() {
    return rows.firstAttributes();
  }

  @Override
  public long estimatedRows() {
    return rows.estimatedRows();
  }

  @Override
  public boolean isColumnar() {
    return rows.isColumnar();
  }

  @Override
  public TableScan scan(ScanRequest request) {
    if (request.accuracy() == ScanRequest.Accuracy.EXACT && makesKeys(request)) {
      lateKeys.search();
    }
    return lateKeys.found()
        ? new CopyScan(lateKeys.copy(), request.columns())
        : new DocumentScan(request);
  }

  private boolean makesKeys(ScanRequest request) {
    return request.columns().stream()
            .anyMatch(column -> isSystem(column) || column == ScanColumn.Special.WHOLE_ROW)
        && !firstAttributes().contains(Names.KEY);
  }

  private static boolean isSystem(ScanColumn column) {
    return column instanceof ScanColumn.Attribute attribute && isSystem(List.of(attribute.name()));
  }

  private static boolean isSystem(List<String> path) {
    return DOCUMENT.indexOf(path.getFirst()) >= 0;
  }

  /** Keys as text: a number's digits, and an empty string for whatever cannot be a key. */
  static StringVector texts(Vector keys, Scratch scratch) {
    if (Vectors.flatten(keys, scratch) instanceof StringVector strings) {
      return strings;
    }
    List<Value> texts = new ArrayList<>();
    for (Value key : Vectors.toList(keys)) {
      texts.add(
          Value.of(
              key instanceof StringValue || key instanceof NumberValue ? Casts.toText(key) : ""));
    }
    return (StringVector) Vectors.of(texts);
  }

  /** Each row's own key, or else the one that its place gives it, after a prefix. */
  private static Vector names(
      byte[] prefix, Vector own, @Nullable LongVector places, Scratch scratch) {
    int size = own.size();
    StringVector keys = texts(own, scratch);
    long room = BufferPool.PADDING + (long) size * (prefix.length + DIGITS);
    for (int row = 0; row < size; row++) {
      room += keys.ends()[row] - keys.starts()[row];
    }
    byte[] bytes = scratch.bytes(Math.toIntExact(room));
    int[] starts = scratch.ints(size);
    int[] ends = scratch.ints(size);
    for (int row = 0, at = 0; row < size; row++) {
      starts[row] = at;
      System.arraycopy(prefix, 0, bytes, at, prefix.length);
      at += prefix.length;
      int length = keys.ends()[row] - keys.starts()[row];
      if (length > 0 || places == null) {
        System.arraycopy(keys.bytes(), keys.starts()[row], bytes, at, length);
      } else {
        byte[] digits =
            Long.toString(KeyGenerator.FIRST_TRADITIONAL + 1 + places.values()[row])
                .getBytes(UTF_8);
        length = digits.length;
        System.arraycopy(digits, 0, bytes, at, length);
      }
      at += length;
      ends[row] = at;
    }
    return new StringVector(bytes, starts, ends, null, size);
  }

  private final class DocumentScan implements TableScan {
    private final List<ScanColumn> columns;
    private final boolean edges = isEdge(rows);
    private final TableScan scan;

    /** The column of row numbers, which comes after the request's own; -1 if no key needs it. */
    private final int places;

    private volatile boolean canRestart;

    DocumentScan(ScanRequest request) {
      columns = request.columns();
      List<ScanColumn> read = new ArrayList<>();
      for (ScanColumn column : columns) {
        read.add(isSystem(column) ? new ScanColumn.Attribute(Names.KEY) : column);
      }
      places = makesKeys(request) ? read.size() : -1;
      canRestart = request.accuracy() != ScanRequest.Accuracy.EXACT;
      if (places >= 0) {
        read.add(ScanColumn.Special.ROW_NUMBER);
      }
      scan =
          rows.scan(
              request
                  .withColumns(read)
                  .withMayMatch(zoneMaps -> request.mayMatch().test(withoutSystem(zoneMaps))));
    }

    @Override
    public int splitCount() {
      return scan.splitCount();
    }

    @Override
    public long rowCount(int split) {
      return scan.rowCount(split);
    }

    @Override
    public boolean confirm() {
      canRestart = false;
      return !lateKeys.found() && scan.confirm();
    }

    @Override
    public void close() {
      scan.close();
    }

    @Override
    public Split open(int number, Runnable checkCancelled) {
      Split split = scan.open(number, checkCancelled);
      return new Split() {
        @Override
        public ZoneMaps zoneMaps() {
          return withoutSystem(split.zoneMaps());
        }

        @Override
        public ZoneMaps batchZoneMaps() {
          return withoutSystem(split.batchZoneMaps());
        }

        @Override
        public int next(int mostRows) {
          return split.next(mostRows);
        }

        @Override
        public Vector column(int column, int @Nullable [] picked, int count, Scratch scratch) {
          return read(split, column, picked, count, scratch);
        }

        @Override
        public void close() {
          split.close();
        }
      };
    }

    private Vector read(
        Split split, int column, int @Nullable [] picked, int count, Scratch scratch) {
      String name =
          columns.get(column) instanceof ScanColumn.Attribute attribute ? attribute.name() : "";
      if (name.equals(Names.REVISION)) {
        return revision.repeat(count);
      }
      Vector values = split.column(column, picked, count, scratch);
      boolean whole = columns.get(column) == ScanColumn.Special.WHOLE_ROW;
      if (!whole && !isSystem(List.of(name))) {
        return values;
      }
      Vector own = whole ? Structs.attribute(values, Names.KEY) : values;
      if (places >= 0 && lateKeys.notice(own) && !canRestart) {
        lateKeys.requireAllRows();
      }
      LongVector numbers =
          places < 0 ? null : (LongVector) split.column(places, picked, count, scratch);
      if (!whole) {
        return names(name.equals(Names.ID) ? prefix : new byte[0], values, numbers, scratch);
      }
      Shape shape = edges ? EDGE : DOCUMENT;
      Vector[] system = new Vector[shape.size()];
      Arrays.setAll(
          system,
          field ->
              switch (shape.name(field)) {
                case Names.KEY -> names(new byte[0], own, numbers, scratch);
                case Names.ID -> names(prefix, own, numbers, scratch);
                case Names.REVISION -> revision.repeat(count);
                default -> Structs.attribute(values, shape.name(field));
              });
      return Structs.with(values, new StructVector(shape, system, null, count), true, scratch);
    }
  }

  /** What a file knows of its own system attributes does not hold for the documents'. */
  private static ZoneMaps withoutSystem(ZoneMaps zoneMaps) {

    return new ZoneMaps() {
      @Override
      public Column.@Nullable Bounds bounds(List<String> path) {
        return isSystem(path) ? null : zoneMaps.bounds(path);
      }

      @Override
      public boolean mayHold(List<String> path, Value value) {
        return isSystem(path) || zoneMaps.mayHold(path, value);
      }
    };
  }
}
