package dev.quiver.spark.table;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import scala.reflect.ClassTag;

/** A DataFrame that stands for a collection. */
public final class DataFrameCollection {
  private final String name;
  private final Dataset<Row> rows;
  private final boolean json;
  private final Map<String, Object> facts = new HashMap<>();

  /** Spark's batches or rows, and how to read them. */
  public record Scan(JavaRDD<Object> rows, RowFormat format) {}

  private DataFrameCollection(String name, Dataset<Row> rows, boolean json) {
    this.name = name;
    this.rows = rows;
    this.json = json;
  }

  /**
   * As in a stored collection, a {@code _key} is a string and gives the document its {@code _id}.
   */
  public static DataFrameCollection ofRows(String name, Dataset<Row> rows) {
    boolean keyed = List.of(rows.columns()).contains("_key");
    return new DataFrameCollection(
        name,
        keyed
            ? rows.withColumn("_key", functions.col("_key").cast("string"))
                .withColumn(
                    "_id", functions.concat(functions.lit(name + "/"), functions.col("_key")))
            : rows,
        false);
  }

  public static DataFrameCollection ofJson(String name, Dataset<String> documents) {
    return new DataFrameCollection(name, documents.toDF("value").filter("trim(value) != ''"), true);
  }

  public String name() {
    return name;
  }

  /** Whether documents may have the attribute. */
  public boolean mayHave(String attribute) {
    return json || List.of(rows.columns()).contains(attribute);
  }

  public long count() {
    return remember("count", Long.class, rows::count);
  }

  /** A fact about the documents, which is found only once, as that takes a job. */
  public synchronized <T> T remember(String fact, Class<T> type, Supplier<T> finder) {
    if (!facts.containsKey(fact)) {
      facts.put(fact, finder.get());
    }
    return type.cast(requireNonNull(facts.get(fact)));
  }

  /** About so many of the rows, drawn evenly. */
  public DataFrameCollection thinned(int size) {
    return count() <= size
        ? this
        : new DataFrameCollection(name, rows.sample((double) size / (double) count(), 1), json);
  }

  /** Reads the documents, with only those attributes that the test accepts. */
  @SuppressWarnings("unchecked") // Only the element type, which the format knows, is forgotten.
  public Scan scan(Predicate<String> attributes) {
    Dataset<Row> read =
        json
            ? rows
            : rows.select(
                Arrays.stream(rows.columns())
                    .filter(attributes)
                    .map(column -> functions.col("`" + column.replace("`", "``") + "`"))
                    .toArray(org.apache.spark.sql.Column[]::new));
    for (StructField field : read.schema().fields()) {
      SparkValues.check(field.dataType(), name + "." + field.name());
    }
    SparkPlan plan = read.queryExecution().executedPlan();
    while (plan instanceof WholeStageCodegenExec
        || plan instanceof ColumnarToRowExec
        || plan instanceof InputAdapter) {
      plan = plan.children().head();
    }
    // Where Spark's reader gives columns, they are taken before it turns them into rows.
    Object source =
        plan.supportsColumnar() ? plan.executeColumnar() : read.queryExecution().toRdd();
    return new Scan(
        new JavaRDD<>((RDD<Object>) source, ClassTag.apply(Object.class)),
        new RowFormat(name, read.schema(), json));
  }
}
