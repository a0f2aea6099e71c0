package dev.quiver.exec.runtime;

/** A streaming stage of a pipeline. All that it makes of a batch, it passes on before returning. */
@FunctionalInterface
public interface PipelineStep {
  /** Makes one thread's instance. */
  BatchConsumer open(Worker worker, BatchConsumer next);
}
