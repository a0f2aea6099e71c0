package dev.quiver.exec.aggregate;

import dev.quiver.exec.runtime.Worker;
import java.util.BitSet;

/** Lets threads take turns in the order of their morsels. A morsel can pass before its turn. */
final class MorselSequencer {
  private static final long WAIT_MILLISECONDS = 2;

  private final BitSet passed = new BitSet();
  private volatile int turn;

  boolean isAt(int morsel) {
    return turn == morsel;
  }

  void await(int morsel, Worker worker) {
    if (isAt(morsel)) {
      return;
    }
    synchronized (this) {
      while (!isAt(morsel)) {
        worker.checkCancelled();
        try {
          wait(WAIT_MILLISECONDS);
        } catch (InterruptedException e) {
          worker.query().cancel();
        }
      }
    }
  }

  synchronized void pass(int morsel) {
    passed.set(morsel);
    turn = passed.nextClearBit(turn);
    notifyAll();
  }
}
