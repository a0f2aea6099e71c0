package dev.quiver.server.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.Execution;
import java.util.ArrayList;
import java.util.List;

/**
 * A batch's rows as a JSON array. It is complete before it is sent, so that a failure can still be
 * the reply. The text of a large row is charged to the memory limit until this is closed.
 */
public final class BatchText implements AutoCloseable {
  /** Text is kept in pieces, as one growing array would take several times its room. */
  private static final int PIECE_CHARACTERS = 1 << 18;

  private final ValueMeter.Account account;
  private final List<byte[]> pieces = new ArrayList<>();
  private final List<ValueMeter> meters = new ArrayList<>();
  private final StringBuilder text = new StringBuilder("[");
  private long pieceBytes;
  private long rows;

  BatchText(Execution execution) {
    account = execution.readerAccount();
  }

  void add(Value row) {
    int meter = meters.size();
    Json.write(
        row,
        rows++ == 0 ? text : text.append(','),
        _ -> {
          if (text.length() >= PIECE_CHARACTERS) {
            if (meters.size() == meter) {
              meters.add(new ValueMeter(account));
            }
            meters.getLast().add(endPiece());
          }
        });
  }

  private int endPiece() {
    byte[] piece = text.toString().getBytes(UTF_8);
    text.setLength(0);
    pieces.add(piece);
    pieceBytes += piece.length;
    return piece.length;
  }

  void finish() {
    text.append(']');
    endPiece();
  }

  long rows() {
    return rows;
  }

  long length() {
    return pieceBytes + text.length();
  }

  public List<byte[]> pieces() {
    return pieces;
  }

  @Override
  public synchronized void close() {
    meters.forEach(ValueMeter::close);
  }
}
