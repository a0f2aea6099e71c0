package dev.quiver.store;

import static dev.quiver.store.Documents.insert;
import static dev.quiver.store.Documents.parse;
import static dev.quiver.store.Documents.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.store.transaction.Stores;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TransactionTest {
  private final Store store = Stores.inMemory(Documents.TINY);

  @BeforeEach
  void create() {
    store.createCollection("c", CollectionType.DOCUMENT);
    insert(store, "c", "{'_key': 'a', 'n': 0}");
  }

  @AfterEach
  void nothingLeaks() {
    store.close();
    assertThat(store.heldBytes()).isZero();
  }

  static void assertFails(ErrorCode code, Runnable action) {
    assertThatThrownBy(action::run)
        .isInstanceOfSatisfying(AqlException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  @Test
  void theLaterOfTwoWritesToOneKeyConflicts() {
    List<Consumer<CollectionWriter>> writes =
        List.of(
            writer -> writer.replace("a", parse("{}")),
            writer -> writer.insert(parse("{'_key': 'b'}")),
            writer -> writer.remove("a"));
    for (Consumer<CollectionWriter> write : writes) {
      try (StoreTransaction first = store.begin();
          StoreTransaction second = store.begin()) {
        write.accept(first.writer("c"));
        write.accept(second.writer("c"));
        second.writer("c").insert(parse("{'_key': 'lost'}"));
        first.commit();
        assertFails(ErrorCode.CONFLICT, second::commit);
      }
    }
    assertThat(texts(store, "c", "_id", "_rev")).containsExactly("{'_key':'b'}");
  }

  @Test
  void writesToOtherKeysSurviveEachOtherAndACompaction() {
    try (StoreTransaction slow = store.begin()) {
      ObjectValue written = slow.writer("c").replace("a", parse("{'n': 1}"));
      insert(store, "c", "{'_key': 'b'}");
      store.compact("c");
      assertThat(slow.writer("c").find("b")).isNull();
      slow.commit();
      assertThat(Documents.all(store, "c")).hasSize(2).contains(written);
    }
  }

  @Test
  void exclusiveWritersTakeTurnsAndReadersSeeWholeCommits() {
    insert(store, "c", "{'_key': 'b', 'n': 0}");
    IntStream.range(0, 400)
        .parallel()
        .forEach(
            _ -> {
              try (StoreTransaction transaction = store.begin(Set.of("c"))) {
                CollectionWriter writer = transaction.writer("c");
                for (String key : List.of("a", "b")) {
                  writer.replace(
                      key,
                      parse("{'n': " + (Casts.toLong(writer.find(key).attribute("n")) + 1) + "}"));
                }
                transaction.commit();
              }
              assertThat(Set.copyOf(texts(store, "c", "_key", "_id", "_rev"))).hasSize(1);
            });
    assertThat(texts(store, "c", "_key", "_id", "_rev")).containsExactly("{'n':400}", "{'n':400}");
  }

  @Test
  void badWritesChangeNothing() {
    store.createCollection("e", CollectionType.EDGE);
    try (StoreTransaction transaction = store.begin()) {
      CollectionWriter writer = transaction.writer("c");
      CollectionSnapshot before = writer.state();
      assertFails(
          ErrorCode.UNIQUE_CONSTRAINT_VIOLATED, () -> writer.insert(parse("{'_key': 'a'}")));
      assertFails(ErrorCode.DOCUMENT_KEY_BAD, () -> writer.insert(parse("{'_key': 1}")));
      assertFails(ErrorCode.DOCUMENT_KEY_BAD, () -> writer.insert(parse("{'_key': 'a/b'}")));
      assertFails(ErrorCode.DOCUMENT_NOT_FOUND, () -> writer.replace("b", parse("{}")));
      assertFails(
          ErrorCode.INVALID_EDGE_ATTRIBUTE,
          () -> transaction.writer("e").insert(parse("{'_from': 'c/a'}")));
      assertFails(ErrorCode.DATA_SOURCE_NOT_FOUND, () -> transaction.writer("d"));
      assertThat(writer.state()).isSameAs(before);
      transaction.commit();
      assertFails(ErrorCode.TRANSACTION_ABORTED, () -> writer.remove("a"));
    }
  }

  @Test
  void keyOptionsChooseTheGenerator() {
    store.createCollection(
        "auto",
        CollectionType.DOCUMENT,
        parse("{'keyOptions': {'type': 'autoincrement', 'offset': 5, 'increment': 10}}"));
    insert(store, "auto", "{}");
    insert(store, "auto", "{'_key': '21'}");
    Documents.load(store, "auto", Documents.generate(2, _ -> "{}"));
    assertThat(texts(store, "auto", "_id", "_rev"))
        .containsExactly("{'_key':'5'}", "{'_key':'21'}", "{'_key':'25'}", "{'_key':'35'}");
    store.createCollection(
        "uuid",
        CollectionType.DOCUMENT,
        parse("{'keyOptions': {'type': 'uuid', 'allowUserKeys': false}}"));
    assertThat(Casts.toText(insert(store, "uuid", "{}").attribute("_key"))).hasSize(36);
    assertFails(ErrorCode.DOCUMENT_KEY_UNEXPECTED, () -> insert(store, "uuid", "{'_key': 'a'}"));
    assertFails(
        ErrorCode.INVALID_KEY_GENERATOR,
        () ->
            store.createCollection(
                "x", CollectionType.DOCUMENT, parse("{'keyOptions': {'type': 'x'}}")));
  }

  @Test
  void theCatalogChecksItsNames() {
    assertFails(ErrorCode.DUPLICATE_NAME, () -> store.createCollection("c", CollectionType.EDGE));
    assertFails(ErrorCode.ILLEGAL_NAME, () -> store.createCollection("a/b", CollectionType.EDGE));
    GraphDefinition graph =
        new GraphDefinition(
            "g", List.of(new GraphDefinition.Edges("e", List.of("c"), List.of("d"))), List.of());
    store.createGraph(graph);
    assertFails(ErrorCode.GRAPH_DUPLICATE, () -> store.createGraph(graph));
    store.renameCollection("c", "r");
    try (Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.graphs())
          .containsExactly(
              new GraphDefinition(
                  "g",
                  List.of(new GraphDefinition.Edges("e", List.of("r"), List.of("d"))),
                  List.of()));
      assertThat(snapshot.collections())
          .extracting(CollectionSnapshot::name)
          .containsExactly("d", "e", "r");
    }
    assertThat(texts(store, "r", "_rev")).containsExactly("{'_key':'a','_id':'r/a','n':0}");
    store.dropGraph("g");
    assertFails(ErrorCode.GRAPH_NOT_FOUND, () -> store.dropGraph("g"));
  }

  @Test
  void rewritingOneDocumentDoesNotGrowTheCollection() {
    for (int round = 0; round < 500; round++) {
      try (StoreTransaction transaction = store.begin()) {
        transaction.writer("c").replace("a", parse("{}"));
        transaction.commit();
      }
    }
    try (Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.collection("c").rowGroups()).hasSizeLessThan(3);
    }
  }
}
