package dev.quiver.store.transaction;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.RowGroup;
import dev.quiver.store.Store;
import dev.quiver.store.disk.BackupFolder;
import dev.quiver.store.disk.DatabaseDirectory;
import dev.quiver.store.disk.Folders;
import dev.quiver.store.disk.StoredFiles;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.state.CollectionEditor;
import dev.quiver.store.state.CollectionIdentity;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.DraftState;
import dev.quiver.store.state.KeyGenerator;
import dev.quiver.store.state.LogicalClock;
import dev.quiver.store.state.StoreEnvironment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes the last committed state of a store to a folder, while later commits go on. */
final class Backup {
  private final Committer committer;
  private final StoreEnvironment environment;

  Backup(Committer committer, StoreEnvironment environment) {
    this.committer = committer;
    this.environment = environment;
  }

  /** Copies a stored database file by file, and then each of the databases below it. */
  void copyFiles(DatabaseDirectory source, Path target) {
    List<Path> nested = source.nestedDatabases();
    try (StoredFiles files = committer.quietly(source::hold);
        BackupFolder folder = BackupFolder.claim(target)) {
      files.copyTo(target);
      for (Path database : nested) {
        copyNested(database, target.resolve(Folders.NESTED).resolve(database.getFileName()));
      }
      folder.finish();
    }
  }

  private void copyNested(Path database, Path target) {
    Store store;
    try {
      store = Stores.open(database, environment.options().withReadOnly(true), environment.memory());
    } catch (AqlException e) {
      if (Files.exists(database)) {
        throw e;
      }
      // It was dropped meanwhile.
      return;
    }
    try (store) {
      store.backup(target);
    }
  }

  /** Stores a database in memory document by document, with their keys and revisions. */
  void copyDocuments(Path target) {
    DatabaseState state = committer.pin();
    try (BackupFolder folder = BackupFolder.claim(target)) {
      DatabaseDirectory files = folder.newDatabase(environment.options());
      StoreEnvironment stored =
          new StoreEnvironment(
              files.options(),
              files.blocks(environment.memory().documents()),
              files.derived(),
              new LogicalClock(),
              environment.memory());
      stored.clock().pass(environment.clock().next());
      Committer copy = new Committer(files, false, stored.memory(), files.recover(stored));
      try {
        copy.define(
            draft -> {
              state.collections().values().forEach(collection -> copy(collection, draft, stored));
              state
                  .entries()
                  .forEach(
                      (kind, entries) ->
                          entries.forEach((name, entry) -> draft.putEntry(kind, name, entry)));
            });
      } finally {
        copy.close();
      }
      folder.finish();
    } finally {
      state.release();
    }
  }

  private static void copy(CollectionState collection, DraftState draft, StoreEnvironment stored) {
    KeyGenerator keys = new KeyGenerator(collection.properties().attribute("keyOptions"));
    keys.pass(collection.layout().lineage().keys().last());
    draft.create(
        new CollectionIdentity(stored, collection.id(), keys),
        collection.name(),
        collection.type(),
        collection.properties(),
        new Dictionaries(stored.memory()));
    CollectionEditor editor = draft.editor(collection.name());
    for (RowGroup group : collection.rowGroups()) {
      if (Thread.currentThread().isInterrupted()) {
        throw new AqlException(ErrorCode.REQUEST_CANCELED, "the backup was interrupted");
      }
      for (int row = group.firstRow(); row < group.firstRow() + group.size(); row++) {
        if (collection.isLive(row)) {
          editor.restore(collection.document(row));
        }
      }
    }
    editor.sealWriteBuffer();
  }
}
