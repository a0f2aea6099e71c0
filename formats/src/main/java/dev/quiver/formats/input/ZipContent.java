package dev.quiver.formats.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The one file in a ZIP archive. */
final class ZipContent extends CheckedInputStream {
  private final ZipFile archive;
  private final ZipEntry entry;
  private final LongConsumer progress;

  private ZipContent(ZipFile archive, ZipEntry entry, LongConsumer progress) throws IOException {
    super(archive.getInputStream(entry), new CRC32());
    this.archive = archive;
    this.entry = entry;
    this.progress = progress;
  }

  static InputStream open(Path path, LongConsumer progress) throws IOException {
    ZipFile archive = archive(path);
    try {
      // macOS adds hidden files to each archive.
      List<? extends ZipEntry> files =
          archive.stream()
              .filter(entry -> !entry.isDirectory() && !entry.getName().matches("(.*/)?\\.[^/]*"))
              .toList();
      if (files.stream().anyMatch(entry -> entry.getName().equals("mimetype"))) {
        throw new IOException("it is an OpenDocument file; save the sheet as .xlsx or CSV");
      }
      if (files.size() != 1) {
        throw new IOException(
            "it is a ZIP archive of "
                + files.size()
                + " files"
                + files.stream()
                    .limit(3)
                    .map(entry -> ", " + entry.getName())
                    .collect(Collectors.joining())
                    .replaceFirst(",", ", such as")
                + "; unpack it, and name the files to read");
      }
      return new ZipContent(archive, files.getFirst(), progress);
    } catch (IOException | RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  static boolean isWorkbook(Path path) throws IOException {
    try (ZipFile archive = archive(path)) {
      return archive.getEntry("xl/workbook.xml") != null;
    }
  }

  /** Old archives do not say how their names are encoded, and this encoding refuses none. */
  private static ZipFile archive(Path path) throws IOException {
    try {
      return new ZipFile(path.toFile(), ISO_8859_1);
    } catch (ZipException e) {
      throw new IOException(
          "it is a ZIP archive or a workbook that is damaged, cut short or encrypted", e);
    }
  }

  @Override
  public int read(byte[] bytes, int start, int length) throws IOException {
    int count = super.read(bytes, start, length);
    if (count > 0) {
      progress.accept(count * entry.getCompressedSize() / Math.max(1, entry.getSize()));
    } else if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
      throw new IOException("it is damaged, as its checksum does not match");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    archive.close();
  }
}
