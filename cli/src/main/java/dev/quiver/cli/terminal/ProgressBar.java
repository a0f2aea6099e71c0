package dev.quiver.cli.terminal;

import java.time.Duration;
import java.util.function.Supplier;

/** Shows on a terminal that long work goes on, and leaves no trace. Elsewhere it does nothing. */
public final class ProgressBar implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMillis(700);
  private static final Duration FRAME = Duration.ofMillis(150);
  private static final int WIDTH = 24;
  private static final int MARKER = 4;

  /** Room for the ^C that a terminal echoes, which would else wrap and leave the bar behind. */
  private static final int ECHO = 2;

  private final Console console;
  private final Supplier<String> label;
  private final long started = System.nanoTime();
  private volatile double share = -1;
  private boolean closed;
  private int drawnWidth;

  private ProgressBar(Console console, Supplier<String> label) {
    this.console = console;
    this.label = label;
  }

  /** Until it is told a share, the bar shows movement only. */
  public static ProgressBar start(Console console, Supplier<String> label) {
    ProgressBar bar = new ProgressBar(console, label);
    if (console.errIsTerminal()) {
      Thread.ofPlatform().daemon().name("quiver-progress").start(bar::animate);
    }
    return bar;
  }

  /** Sets the share that is done, from 0 to 1. */
  public void advance(double done) {
    share = done;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (drawnWidth > 0) {
      console.err().append('\r').append(" ".repeat(drawnWidth + ECHO)).append('\r').flush();
      drawnWidth = 0;
    }
  }

  private void animate() {
    try {
      Thread.sleep(PATIENCE);
      for (int frame = 0; draw(frame); frame++) {
        Thread.sleep(FRAME);
      }
    } catch (InterruptedException _) {
      close();
    }
  }

  private synchronized boolean draw(int frame) {
    if (closed) {
      return false;
    }
    double done = share;
    int travel = WIDTH - MARKER;
    int start = done < 0 ? travel - Math.abs(frame % (2 * travel) - travel) : 0;
    int length = done < 0 ? MARKER : (int) (done * WIDTH);
    String line =
        "░".repeat(start)
            + "█".repeat(length)
            + "░".repeat(WIDTH - start - length)
            + (done < 0 ? "" : " " + (int) (done * 100) + "%")
            + ' '
            + Duration.ofNanos(System.nanoTime() - started).toSeconds()
            + " s  "
            + TerminalCells.printable(label.get());
    drawnWidth = Math.max(1, console.columns() - 1 - ECHO);
    console.err().append('\r').append(TerminalCells.fit(line, drawnWidth, false)).flush();
    return true;
  }
}
