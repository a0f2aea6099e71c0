package dev.quiver.spark;

import dev.quiver.core.error.AqlException;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.spark.stage.DistributedQuery;
import dev.quiver.spark.table.DataFrameCollection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Runs AQL over DataFrames. Safe for many threads.
 *
 * {@snippet :
 * Dataset<Row> totals = QuiverSpark.on(spark)
 *     .register("orders", spark.read().parquet("orders"))
 *     .query("FOR o IN orders COLLECT s = o.status WITH COUNT INTO n RETURN {s, n}");
 * }
 */
public final class QuiverSpark {
  private final SparkSession session;
  private final Map<String, DataFrameCollection> tables = new ConcurrentHashMap<>();

  private QuiverSpark(SparkSession session) {
    this.session = session;
  }

  /** {@return an engine without collections that runs its queries in this session} */
  public static QuiverSpark on(SparkSession session) {
    return new QuiverSpark(session);
  }

  /** {@return this engine, with each row as a document of the collection} */
  public QuiverSpark register(String collection, Dataset<Row> rows) {
    tables.put(collection, DataFrameCollection.ofRows(collection, rows));
    return this;
  }

  /**
   * {@return this engine, with each JSON object as a document of the collection} They need no
   * common schema.
   */
  public QuiverSpark registerJson(String collection, Dataset<String> documents) {
    tables.put(collection, DataFrameCollection.ofJson(collection, documents));
    return this;
  }

  /** {@return the result of a query without bind parameters} See {@link #query(String, Map)}. */
  public Dataset<Row> query(String aql) {
    return query(aql, Map.of());
  }

  /**
   * {@return the result, in its order, as JSON text in the column {@code value}} The parts of a
   * query whose size decides how the rest runs are computed by this call.
   *
   * @throws QuiverException if the query is wrong or cannot be distributed
   */
  public Dataset<Row> query(String aql, Map<String, ? extends @Nullable Object> bindValues) {
    try {
      return DistributedQuery.run(session, Map.copyOf(tables), aql, JsonValues.ofAll(bindValues))
          .toDF();
    } catch (AqlException failure) {
      throw Internals.failure(failure, aql);
    } catch (Exception failure) {
      // Spark wraps what a task throws in a checked exception that it does not declare.
      if (failure instanceof SparkException
          && failure.getCause() instanceof QuiverException cause) {
        throw cause;
      }
      throw failure;
    }
  }

  /**
   * {@return the objects that a query returns, as rows of this schema} One that does not fit fails
   * the job.
   */
  public Dataset<Row> query(
      String aql, Map<String, ? extends @Nullable Object> bindValues, StructType schema) {
    return query(aql, bindValues)
        .select(
            functions
                .from_json(functions.col("value"), schema, Map.of("mode", "FAILFAST"))
                .as("row"))
        .select("row.*");
  }
}
