package dev.quiver.exec.expression;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random values of awkward sorts, and every kind of vector that can hold them. */
final class Samples {
  enum Sort {
    SMALL,
    INTEGER,
    DECIMAL,
    DOUBLE,
    BOOLEAN,
    TEXT,
    PATTERN,
    REGEX,
    REPLACEMENT,
    FORMAT,
    DATE,
    TIMESTAMP,
    UNIT,
    NUMBERS,
    LONG_NUMBERS,
    POINT,
    ARRAY,
    OBJECT,
    NAME,
    ZONE,
    DURATION,
    PERCENT,
    METHOD,
    ANY;

    /** Whether queries mostly write it as a constant. */
    boolean isSetting() {
      return List.of(UNIT, ZONE, DURATION, PERCENT, METHOD, REPLACEMENT).contains(this);
    }
  }

  private static final long[] INTEGERS = {
    0,
    1,
    -1,
    2,
    255,
    256,
    1L << 26,
    1L << 52,
    (1L << 53) + 1,
    -(1L << 53),
    999_999_999_999L,
    Long.MAX_VALUE,
    Long.MIN_VALUE
  };
  private static final double[] DOUBLES = {
    0,
    -0.0,
    0.5,
    -0.5,
    1,
    2,
    2.5,
    -3,
    1e-300,
    1e15,
    0x1p53,
    0x1p63,
    -0x1p63,
    1e300,
    -Double.MAX_VALUE
  };
  private static final String[] TEXTS = {
    "",
    "a",
    "b",
    "A",
    "ab",
    "abab",
    "Zab_",
    "1",
    "-2.50",
    " 3",
    "1e2",
    "-",
    ".",
    "7.",
    "0",
    "ä",
    "Straße",
    "İab",
    "😀a€",
    "a\n",
    "\0ab",
    "a rather long text with ab at its end: ab"
  };
  private static final String[] PATTERNS = {
    "%", "%%", "a%", "%ab%", "%a%b", "_b%", "%ä%", "%b\\_", "", "ab", "%_a_"
  };
  private static final String[] DATES = {
    "1995-03-15",
    "2024-02-29T23:59:59.999Z",
    "0000-01-01",
    "1969-12-31 10:00+02:00",
    "2021-01-03",
    "nonsense"
  };
  private static final String[] REGEX_PIECES = {
    "a", "b", "ab", "A", ".", "\\d", "\\W", "\\.", "[a-c]", "[^ab]", "[\\d-]", "(a|b)", "(?:ab|)",
    "(", ")", "|", "^", "$", "*", "+", "?", "{2}", "{1,3}", "{2,}", "\\b", "ä"
  };
  static final String[] FORMATS = {"%yyyy-%mm", "%www %d, %h", "%%h%&", "%k/%q %I", "plain"};
  static final String[] UNITS = {"year", "m", "day", "hours", "week", "eon"};

  static final String[] ZONES = {"Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe", "UTC"};

  final Random random;

  Samples(long seed) {
    random = new Random(seed);
  }

  <T> T oneOf(T[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  Value value(Sort sort) {
    return switch (sort) {
      case SMALL -> Value.of(random.nextInt(-3, 6));
      case INTEGER -> Value.of(INTEGERS[random.nextInt(INTEGERS.length)]);
      case DECIMAL -> Value.of(random.nextInt(-30, 60) / 10.0);
      case DOUBLE -> Value.of(DOUBLES[random.nextInt(DOUBLES.length)]);
      case BOOLEAN -> Value.of(random.nextBoolean());
      case TEXT -> Value.of(oneOf(TEXTS));
      case PATTERN -> Value.of(oneOf(PATTERNS));
      case REGEX ->
          Value.of(
              Stream.generate(() -> oneOf(REGEX_PIECES))
                  .limit(random.nextInt(1, 6))
                  .collect(Collectors.joining()));
      case FORMAT -> Value.of(oneOf(FORMATS));
      case DATE -> Value.of(oneOf(DATES));
      case TIMESTAMP -> Value.of(random.nextLong(-70_000_000_000_000L, 260_000_000_000_000L));
      case UNIT -> Value.of(oneOf(UNITS));
      case NAME -> Value.of(oneOf(new String[] {"a", "b", "0"}));
      case ZONE -> Value.of(oneOf(ZONES));
      case DURATION -> Value.of(oneOf(new String[] {"P1M", "PT36H", "P9000Y", "soon"}));
      case PERCENT -> Value.of(oneOf(new Double[] {0.0, 0.1, 25.0, 50.0, 99.9, 100.0, 101.0}));
      case REPLACEMENT ->
          Value.of(oneOf(new String[] {"", "x", "<$0>", "$1ü", "\\$1", "$2$1", "$"}));
      case METHOD -> Value.of(oneOf(new String[] {"rank", "interpolation", "guess"}));
      case NUMBERS ->
          new ArrayValue(
              values(random.nextBoolean() ? Sort.SMALL : Sort.DECIMAL, random.nextInt(5)));
      case LONG_NUMBERS ->
          new ArrayValue(
              Stream.generate(() -> value(Sort.DECIMAL))
                  .limit(random.nextInt(4) == 0 ? random.nextInt(200) : 3)
                  .toList());
      case POINT -> new ArrayValue(Stream.generate(() -> value(Sort.DECIMAL)).limit(19).toList());
      case ARRAY ->
          new ArrayValue(
              values(
                  oneOf(
                      new Sort[] {Sort.TEXT, Sort.SMALL, Sort.INTEGER, Sort.OBJECT, Sort.NUMBERS}),
                  random.nextInt(4)));
      case OBJECT ->
          random.nextInt(9) == 0
              ? ObjectValue.EMPTY
              : random.nextInt(9) == 0
                  ? ObjectValue.of(
                      Shape.of("ab", "_x", "a"), Value.NULL, value(Sort.SMALL), value(Sort.NUMBERS))
                  : ObjectValue.of(Shape.of("a", "b"), value(Sort.SMALL), value(Sort.TEXT));
      case ANY ->
          value(
              oneOf(
                  new Sort[] {
                    Sort.SMALL,
                    Sort.INTEGER,
                    Sort.DOUBLE,
                    Sort.BOOLEAN,
                    Sort.TEXT,
                    Sort.ARRAY,
                    Sort.OBJECT
                  }));
    };
  }

  /** Values of the sort: clean, with nulls, or with strays of any type. */
  List<Value> values(Sort sort, int size) {
    int dirt = random.nextInt(4);
    return Stream.generate(
            () ->
                dirt < 2 || random.nextInt(10) > 0
                    ? value(sort)
                    : dirt == 2 ? Value.NULL : value(Sort.ANY))
        .limit(size)
        .toList();
  }

  /** A vector of the sort, of any kind. */
  Vector vector(Sort sort, int size) {
    if (random.nextInt(7) == 0) {
      Value value = random.nextInt(8) == 0 ? Value.NULL : value(sort);
      return (random.nextBoolean() ? new Constant(value) : Constant.of(typed(List.of(value))))
          .repeat(size);
    }
    List<Value> values = values(sort, size);
    return switch (random.nextInt(8)) {
      case 0 -> new BoxedVector(values.toArray(Value[]::new), size);
      case 1 -> coded(values);
      case 2 -> overlaid(values);
      case 3 ->
          typed(values(sort, 3 * size))
              .take(random.ints(size, 0, 3 * size).toArray(), size, Scratch.HEAP);
      case 4, 5 -> references(values);
      default -> typed(values);
    };
  }

  private static ReferenceVector references(List<Value> values) {
    return new ReferenceVector(
        new ListColumn(values),
        Gather.sequence(0, values.size(), Scratch.HEAP),
        !values.isEmpty(),
        values.size());
  }

  private static DictionaryVector coded(List<Value> values) {
    List<Value> entries = Stream.concat(Stream.of(Value.NULL), values.stream()).distinct().toList();
    Vector typed = Vectors.of(entries);
    return new DictionaryVector(
        new Dictionary(typed, typed instanceof StringVector),
        values.stream().mapToInt(entries::indexOf).toArray(),
        values.size());
  }

  /** As the store gives strays: the first child has a row for every row. */
  private static Vector overlaid(List<Value> values) {
    ValueType usual = values.getFirst().type();
    List<Value> base =
        values.stream().map(value -> value.type() == usual ? value : Value.NULL).toList();
    byte[] tags = new byte[values.size()];
    for (int row = 0; row < tags.length; row++) {
      tags[row] = (byte) (values.get(row).type() == usual ? 0 : 1);
    }
    return new VariantVector(
        new Vector[] {usual == ValueType.STRING ? coded(base) : typed(base), references(values)},
        tags,
        Gather.sequence(0, tags.length, Scratch.HEAP),
        tags.length);
  }

  /** With lists for arrays and structs for full objects. */
  private static Vector typed(List<Value> values) {
    VectorBuilder builder = new VectorBuilder();
    for (Value value : values) {
      if (value instanceof ArrayValue array) {
        builder.append(
            new ListVector(
                typed(array.elements()), new int[] {0}, new int[] {array.size()}, null, 1));
      } else if (value instanceof ObjectValue object) {
        builder.append(
            new StructVector(
                object.shape(),
                object.values().stream().map(field -> typed(List.of(field))).toArray(Vector[]::new),
                null,
                1));
      } else {
        builder.append(value);
      }
    }
    return builder.build();
  }

  /** A column that reads, and packs, as the store's do. */
  private static final class ListColumn implements Column {
    private final List<Value> values;
    private final Map<String, Column> attributes = new HashMap<>();
    private final DictionaryVector codes;

    ListColumn(List<Value> values) {
      this.values = values;
      codes = all(StringValue.class) ? coded(values) : null;
    }

    private boolean all(Class<?> kind) {
      return values.stream().allMatch(kind::isInstance);
    }

    @Override
    public Value get(int row) {
      return values.get(row);
    }

    @Override
    public Column attribute(String name) {
      return attributes.computeIfAbsent(
          name, _ -> new ListColumn(values.stream().map(value -> value.attribute(name)).toList()));
    }

    @Override
    public Vector read(ReferenceVector rows, Scratch scratch) {
      List<Value> picked = Vectors.toList(rows);
      if (codes != null && !picked.contains(Value.NULL)) {
        return codes.take(rows.rows(), rows.size(), scratch);
      }
      if (picked.stream().allMatch(value -> value.isNull() || value instanceof ObjectValue)) {
        return new ReferenceVector(
            this,
            IntStream.range(0, rows.size())
                .map(row -> picked.get(row).isNull() ? -1 : rows.rows()[row])
                .toArray(),
            false,
            rows.size());
      }
      Vector typed = typed(picked);
      return typed instanceof ListVector list
          ? new ListVector(
              references(Vectors.toList(list.elements())),
              list.starts(),
              list.ends(),
              list.validity(),
              list.size())
          : typed;
    }

    @Override
    public Shapes shapes(ReferenceVector objects, Scratch scratch) {
      List<Shape> shapes =
          Vectors.toList(objects).stream()
              .filter(value -> !value.isNull())
              .map(value -> ((ObjectValue) value).shape())
              .distinct()
              .toList();
      byte[] tags = new byte[objects.size()];
      for (int row = 0; row < tags.length; row++) {
        tags[row] =
            (byte)
                (objects.get(row) instanceof ObjectValue object
                    ? shapes.indexOf(object.shape())
                    : -1);
      }
      return new Shapes(shapes, tags);
    }

    @Override
    public Packed packed(int firstRow, int count) {
      List<Value> run = values.subList(firstRow, firstRow + count);
      Arena arena = Arena.ofAuto();
      if (codes != null) {
        return new Packed.Codes(
            arena.allocateFrom(
                ValueLayout.JAVA_INT,
                Arrays.copyOfRange(codes.codes(), firstRow, firstRow + count)),
            4,
            codes.dictionary());
      }
      if (!all(LongValue.class) && !all(DoubleValue.class)) {
        return null;
      }
      double[] doubles = run.stream().mapToDouble(Casts::toDouble).toArray();
      double power = all(LongValue.class) ? 1 : 10;
      if (Arrays.stream(doubles)
          .allMatch(value -> Math.abs(value) < 9 && Math.rint(value * power) / power == value)) {
        byte[] offsets = new byte[count];
        for (int row = 0; row < count; row++) {
          offsets[row] = (byte) (Math.round(doubles[row] * power) + 100);
        }
        Packed.Integers digits =
            new Packed.Integers(arena.allocateFrom(ValueLayout.JAVA_BYTE, offsets), 1, -100);
        return power == 1 ? digits : new Packed.Decimals(digits, power);
      }
      return power == 1
          ? new Packed.Integers(
              arena.allocateFrom(
                  ValueLayout.JAVA_LONG, run.stream().mapToLong(Casts::toLong).toArray()),
              8,
              0)
          : new Packed.Doubles(arena.allocateFrom(ValueLayout.JAVA_DOUBLE, doubles));
    }
  }
}
