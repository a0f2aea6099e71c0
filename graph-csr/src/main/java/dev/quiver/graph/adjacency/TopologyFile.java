package dev.quiver.graph.adjacency;

import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Adjacency as derived data of its first edge collection, so that reopening a database maps it and
 * builds nothing. A version and the header's length come first, as integers in the machine's byte
 * order; then the header, which says what was built from which rows; then each table's arrays.
 */
final class TopologyFile {
  /** A machine of the other byte order reads this as an unknown version, and builds anew. */
  private static final int VERSION = 1;

  /** Fewer edges are built in less time than a file is written. */
  private static final int LEAST_EDGES = 4096;

  private static final int PREAMBLE_BYTES = 2 * Integer.BYTES;

  private TopologyFile() {}

  static void write(Topology topology, List<CollectionSnapshot> collections) {
    if (topology.edgeCount() < LEAST_EDGES) {
      return;
    }
    byte[] header = header(topology);
    List<MemorySegment> parts = new ArrayList<>();
    MemorySegment head = Arena.ofAuto().allocate(PREAMBLE_BYTES + header.length, Long.BYTES);
    head.setAtIndex(ValueLayout.JAVA_INT, 0, VERSION);
    head.setAtIndex(ValueLayout.JAVA_INT, 1, header.length);
    head.asSlice(PREAMBLE_BYTES).copyFrom(MemorySegment.ofArray(header));
    parts.add(head);
    topology.tables().forEach(table -> parts.addAll(table.segments()));
    collections.getFirst().writeDerived(name(collections), null, parts);
  }

  /** The stored adjacency, if there is any; it may be out of date. */
  @SuppressWarnings(
      "ReachabilityFenceUsage") // The cleanup action is there only to hold the mapping.
  static @Nullable Topology read(List<CollectionSnapshot> collections) {
    MemorySegment mapped =
        collections.isEmpty() ? null : collections.getFirst().readDerived(name(collections), null);
    if (mapped == null || mapped.getAtIndex(ValueLayout.JAVA_INT, 0) != VERSION) {
      return null;
    }
    // Loops are compiled for one class of segment, so the mapping is made to look like allocated
    // memory.
    MemorySegment file =
        MemorySegment.ofAddress(mapped.address())
            .reinterpret(
                mapped.byteSize(), Arena.ofAuto(), _ -> Reference.reachabilityFence(mapped));
    int headerBytes = file.getAtIndex(ValueLayout.JAVA_INT, 1);
    try (DataInputStream in =
        new DataInputStream(
            new ByteArrayInputStream(
                file.asSlice(PREAMBLE_BYTES, headerBytes).toArray(ValueLayout.JAVA_BYTE)))) {
      List<VertexBlock> blocks = new ArrayList<>();
      for (int count = in.readInt(); count > 0; count--) {
        blocks.add(new VertexBlock(in.readUTF(), readBaseline(in), in.readInt(), readKeys(in)));
      }
      List<EdgeTable> tables = new ArrayList<>();
      Topology topology = new Topology(blocks, tables, new NativeMemory());
      SegmentAllocator arrays =
          SegmentAllocator.slicingAllocator(file.asSlice(PREAMBLE_BYTES + headerBytes));
      long offsetBytes = (topology.vertexCount() + 1L) * Integer.BYTES;
      for (CollectionSnapshot collection : collections) {
        if (in.readLong() != collection.id()) {
          return null;
        }
        long edgeBytes = (long) in.readInt() * Integer.BYTES;
        tables.add(
            new EdgeTable(
                collection.name(),
                readBaseline(in),
                arrays.allocate(offsetBytes),
                arrays.allocate(edgeBytes),
                arrays.allocate(edgeBytes),
                arrays.allocate(offsetBytes),
                arrays.allocate(edgeBytes),
                arrays.allocate(edgeBytes),
                new EdgeNumberCache(collection.memory(), topology.memory())));
      }
      return topology;
    } catch (IOException e) {
      return null;
    }
  }

  private static String name(List<CollectionSnapshot> collections) {
    List<String> names = collections.stream().map(CollectionSnapshot::name).toList();
    return "adjacency-" + names.size() + "-" + Integer.toHexString(names.hashCode());
  }

  private static byte[] header(Topology topology) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(topology.blocks().size());
      for (VertexBlock block : topology.blocks()) {
        out.writeUTF(block.collection());
        writeBaseline(block.baseline(), out);
        out.writeInt(block.firstId());
        out.writeInt(block.danglingKeys().length);
        for (String key : block.danglingKeys()) {
          out.writeUTF(key);
        }
      }
      for (EdgeTable table : topology.tables()) {
        out.writeLong(table.baseline().collection());
        out.writeInt(table.count());
        writeBaseline(table.baseline(), out);
      }
      out.write(new byte[-out.size() & (Long.BYTES - 1)]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static String[] readKeys(DataInputStream in) throws IOException {
    String[] keys = new String[in.readInt()];
    for (int index = 0; index < keys.length; index++) {
      keys[index] = in.readUTF();
    }
    return keys;
  }

  private static void writeBaseline(AdjacencyBaseline baseline, DataOutputStream out)
      throws IOException {
    out.writeLong(baseline.collection());
    out.writeInt(baseline.groupShift());
    out.writeInt(baseline.groups().size());
    for (RowGroup group : baseline.groups()) {
      out.writeLong(group.identity());
      out.writeInt(group.size());
      Objects.requireNonNullElseGet(group.deleted(), RoaringBitmap::new).serialize(out);
    }
  }

  private static AdjacencyBaseline readBaseline(DataInputStream in) throws IOException {
    long collection = in.readLong();
    int groupShift = in.readInt();
    List<RowGroup> groups = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      long identity = in.readLong();
      int size = in.readInt();
      RoaringBitmap deleted = new RoaringBitmap();
      deleted.deserialize(in);
      groups.add(
          new RowGroup(
              identity,
              groups.size() << groupShift,
              size,
              true,
              deleted.isEmpty() ? null : deleted));
    }
    return new AdjacencyBaseline(collection, groupShift, groups);
  }
}
