package dev.quiver.exec.fused;

/** A loop that a {@link LoopGenerator} has written. */
interface RowLoop {
  long run(LoopOperand[] operands, int count, int[] numbers, Object target);
}
