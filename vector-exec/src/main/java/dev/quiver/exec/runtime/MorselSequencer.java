package dev.quiver.exec.runtime;

import java.util.BitSet;

/**
 * Lets threads take turns in the order of their morsels. A morsel can pass before its turn: if
 * morsels 1 and 2 have passed while 0 is at work, the turn goes from 0 straight to 3.
 */
public final class MorselSequencer {
  private static final long WAIT_MILLISECONDS = 2;

  private final BitSet passed = new BitSet();
  private volatile int turn;

  /** The earliest morsel that has not passed. */
  public int turn() {
    return turn;
  }

  /** Waits until all morsels before this one have passed. The profile leaves that time out. */
  public void await(int morsel, Worker worker) {
    if (turn >= morsel) {
      return;
    }
    OperatorProfile working = worker.switchTo(OperatorProfile.NONE);
    synchronized (this) {
      while (turn < morsel) {
        worker.checkCancelled();
        if (worker.taskGroup() instanceof TaskGroup tasks) {
          tasks.wakeOnStop(this);
        }
        try {
          wait(WAIT_MILLISECONDS);
        } catch (InterruptedException e) {
          worker.query().cancel();
        }
      }
    }
    worker.switchTo(working);
  }

  public synchronized void pass(int morsel) {
    passed.set(morsel);
    turn = passed.nextClearBit(turn);
    notifyAll();
  }
}
