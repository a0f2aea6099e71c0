package dev.quiver.tests.indexes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quiver.core.value.Json;
import dev.quiver.engine.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefinitionsTest {
  @AutoClose private final Database database = Database.inMemory();

  @BeforeEach
  void fill() {
    database.catalog().createEdgeCollection("e");
    database.query("FOR i IN 1..2 INSERT {_from: 'v/1', _to: 'v/2', s: 'text'} INTO e").close();
  }

  private ObjectNode create(String definition) {
    return database.indexes().create("e", Json.parse(definition.replace('\'', '"')));
  }

  @Test
  void listsAsArangoDbDoes() {
    ObjectNode made = create("{'type': 'hash', 'fields': ['_from', 'a'], 'inBackground': true}");
    String id = made.path("id").asText();
    assertThat(made.path("name").asText()).isEqualTo(id.replace("e/", "idx_"));
    assertThat(create("{'type': 'hash', 'fields': ['_from', 'a'], 'storedValues': ['b']}"))
        .isEqualTo(made.deepCopy().put("isNewlyCreated", false));
    assertThat(database.indexes().list("e"))
        .map(index -> index.toString().replace('"', '\'').replace(id.substring(2), "N"))
        .containsExactly(
            "{'id':'e/0','name':'primary','type':'primary','fields':['_key'],'unique':true,'sparse':false}",
            "{'id':'e/2','name':'edge','type':'edge','fields':['_from','_to'],'unique':false,'sparse':false}",
            "{'id':'e/N','name':'idx_N','type':'hash','fields':['_from','a'],'unique':false,'sparse':false,'deduplicate':true,'estimates':true,'cacheEnabled':false}");
    database.catalog().truncateCollection("e");
    database.catalog().renameCollection("e", "f");
    assertThatThrownBy(() -> database.indexes().drop("f", "edge")).hasMessageContaining("error 11");
    assertThat(database.indexes().drop("f", id.substring(2)).path("type").asText())
        .isEqualTo("hash");
    assertThatThrownBy(() -> database.indexes().get("f", id.substring(2)))
        .hasMessageContaining("error 1212");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          10   | []
          10   | {'type': 'btree', 'fields': ['a']}
          9    | {'type': 'ttl', 'fields': ['a'], 'expireAfter': 1}
          11   | {'type': 'primary', 'fields': ['_key']}
          10   | {'type': 'persistent', 'fields': []}
          10   | {'type': 'persistent', 'fields': ['a', 'a']}
          10   | {'type': 'persistent', 'fields': ['a._id']}
          1220 | {'type': 'persistent', 'fields': ['a[*].b[*]']}
          1220 | {'type': 'persistent', 'fields': ['a..b']}
          10   | {'type': 'persistent', 'fields': ['a'], 'unique': 'yes'}
          10   | {'type': 'persistent', 'fields': ['a'], 'storedValues': ['a']}
          1208 | {'type': 'persistent', 'fields': ['a'], 'name': '1/2'}
          1207 | {'type': 'persistent', 'fields': ['a'], 'name': 'edge'}
          1210 | {'type': 'persistent', 'fields': ['_from', '_to'], 'unique': true}
          10   | {'type': 'mdi', 'fields': ['a']}
          10   | {'type': 'mdi-prefixed', 'fields': ['a'], 'fieldValueTypes': 'double'}
          1561 | {'type': 'mdi', 'fields': ['s'], 'fieldValueTypes': 'double'}
          10   | {'type': 'geo', 'fields': ['a', 'b', 'c']}
          10   | {'type': 'fulltext', 'fields': ['s'], 'minLength': -1}
          10   | {'type': 'vector', 'fields': ['a'], 'sparse': true, 'params': {'metric': 'l1', 'dimension': 2}}
          10   | {'type': 'vector', 'fields': ['a'], 'params': {'metric': 'l2', 'dimension': 2}}
          """)
  void refusesABadDefinitionWhole(int error, String definition) {
    assertThatThrownBy(() -> create(definition)).hasMessageStartingWith("error " + error + ":");
    assertThat(database.indexes().list("e")).hasSize(2);
  }

  @Test
  void aCachedPlanOutlivesNoIndex() {
    String query =
        "FOR d IN e OPTIONS {indexHint: 'i', forceIndexHint: true} FILTER d.s == 'text' RETURN 1";
    create("{'type': 'persistent', 'fields': ['s'], 'name': 'i'}");
    assertThat(database.query(query).toList()).hasSize(2);
    database.indexes().drop("e", "i");
    assertThatThrownBy(() -> database.query(query))
        .hasMessageContainingAll("error 1577", "has no index 'i'");
    create("{'type': 'persistent', 'fields': ['other'], 'name': 'i'}");
    assertThatThrownBy(() -> database.query(query))
        .hasMessageContainingAll("error 1577", "do not fit 'i'");
  }

  @Test
  void restoresTheIndexesOfADump(@TempDir Path dump) throws IOException {
    Files.writeString(dump.resolve("dump.json"), "{\"database\": \"_system\"}");
    Files.writeString(
        dump.resolve("c.structure.json"),
        """
        {"parameters": {"name": "c", "type": 2}, "indexes": [
          {"id": "7", "name": "u", "type": "persistent", "fields": ["u"], "unique": true, "sparse": false},
          {"id": "8", "name": "t", "type": "ttl", "fields": ["t"], "expireAfter": 5}]}
        """);
    Files.writeString(dump.resolve("c.data.json"), "{\"_key\": \"a\", \"u\": 1}\n");
    assertThat(database.restore(dump).notes()).singleElement().asString().contains("ttl");
    assertThatThrownBy(() -> database.query("INSERT {u: 1} INTO c"))
        .hasMessageContainingAll("error 1210", "index u ");
  }
}
