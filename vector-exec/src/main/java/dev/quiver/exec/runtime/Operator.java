package dev.quiver.exec.runtime;

import java.util.function.Function;

/**
 * A plan node made ready for one execution. In a subquery it is opened many times, also at once.
 */
public interface Operator {
  BatchLayout layout();

  /**
   * Gives a pipeline of this operator's rows. A streaming operator adds a step to its input's
   * pipeline; a blocking one drains its input here and starts a new pipeline from the result.
   */
  Pipeline open(ExecutionScope scope);

  static Operator of(BatchLayout layout, Function<ExecutionScope, Pipeline> opener) {
    return new Operator() {
      @Override
      public BatchLayout layout() {
        return layout;
      }

      @Override
      public Pipeline open(ExecutionScope scope) {
        return opener.apply(scope);
      }
    };
  }

  /** An operator that passes this one's rows through a step. */
  default Operator then(BatchLayout layout, PipelineStep step) {
    return of(layout, scope -> open(scope).then(step));
  }
}
