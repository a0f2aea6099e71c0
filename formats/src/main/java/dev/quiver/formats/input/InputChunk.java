package dev.quiver.formats.input;

import java.io.IOException;

/** A run of rows that can be read on any thread, apart from the rest of its file. */
@FunctionalInterface
public interface InputChunk {
  void read(ChunkOutput output) throws IOException;
}
