package dev.quiver.store.disk;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** The files of one committed state. They are held, so that later commits cannot take them away. */
public final class StoredFiles implements AutoCloseable {
  private final Manifest manifest;
  private final List<BlockFile> blocks;
  private final byte[] log;

  StoredFiles(Manifest manifest, List<BlockFile> blocks, byte[] log) {
    this.manifest = manifest;
    this.blocks = blocks;
    this.log = log;
    blocks.forEach(BlockFile::retain);
  }

  /** Copies and syncs them. One that fails its checksum is an error, and so is an interrupt. */
  public void copyTo(Path folder) {
    for (BlockFile block : blocks) {
      if (Thread.currentThread().isInterrupted()) {
        throw new AqlException(ErrorCode.REQUEST_CANCELED, "the backup was interrupted");
      }
      write(folder.resolve(block.seal.name()), block::copyTo);
    }
    write(folder.resolve(manifest.logName()), out -> out.write(log));
    write(folder.resolve(Manifest.NAME), out -> out.write(manifest.toBytes()));
  }

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private static void write(Path file, Content content) {
    try {
      try (OutputStream out = Disk.create(file)) {
        content.writeTo(out);
      }
      Disk.sync(file);
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    }
  }

  @Override
  public void close() {
    blocks.forEach(BlockFile::release);
  }
}
