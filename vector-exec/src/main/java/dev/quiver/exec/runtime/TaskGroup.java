package dev.quiver.exec.runtime;

import dev.quiver.core.error.CancellationScope;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The calling thread, and as many more as the {@link Scheduler} gives the query, doing one job. As
 * the caller always takes part, jobs can nest and never wait for a free thread.
 */
final class TaskGroup {
  /** Deep enough for the most deeply nested query that the parser accepts. */
  private static final long STACK_BYTES = 64L << 20;

  private static final long PAUSE_MILLISECONDS = 2;

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          Thread.ofPlatform().name("quiver-worker-", 1).daemon().stackSize(STACK_BYTES).factory());

  private final @Nullable TaskGroup parent;
  private final Worker leader;
  private final BiConsumer<Worker, TaskGroup> job;
  private final OperatorProfile profile;

  /** How many more helpers the job has use for. Only the leader counts them. */
  private int vacancies;

  private volatile boolean stopped;
  private volatile @Nullable Object waitedOn;
  private @Nullable Throwable failure;
  private int helping;
  private boolean closed;

  /** Unwinds a thread whose task group has no more use for its work. */
  private static final class Stopped extends RuntimeException {
    Stopped() {
      super(null, null, false, false);
    }
  }

  private TaskGroup(Worker leader, int size, BiConsumer<Worker, TaskGroup> job) {
    this.leader = leader;
    this.job = job;
    vacancies = size - 1;
    parent = leader.taskGroup();
    profile = leader.profile();
  }

  /** Runs the job on up to {@code size} threads, and throws its first failure. */
  static void run(Worker leader, int size, BiConsumer<Worker, TaskGroup> job) {
    TaskGroup tasks = new TaskGroup(leader, size, job);
    tasks.recruit();
    tasks.work(leader);
    tasks.join();
  }

  /**
   * To be called before a member takes its next piece of work. The leader finds helpers if the
   * query's share of the threads has grown, and a helper pauses while it has shrunk.
   */
  void keepToShare(Worker member) {
    if (member == leader) {
      recruit();
    } else if (leader.query().spareShare() < 0) {
      pause(member);
    }
  }

  private void recruit() {
    for (; vacancies > 0 && leader.query().tryTakeThread(); vacancies--) {
      THREADS.execute(() -> leader.query().runMetered(this::help));
    }
  }

  private synchronized void pause(Worker helper) {
    QueryContext query = leader.query();
    OperatorProfile working = helper.switchTo(OperatorProfile.NONE);
    while (!closed && !stopped && query.spareShare() < 0) {
      query.pausedHelpers().incrementAndGet();
      try {
        wait(PAUSE_MILLISECONDS);
      } catch (InterruptedException e) {
        query.cancel();
      } finally {
        query.pausedHelpers().decrementAndGet();
      }
    }
    helper.switchTo(working);
  }

  /** Ends the job without a failure; each member leaves at its next check for cancellation. */
  void stop() {
    stopped = true;
    Object monitor = waitedOn;
    if (monitor != null) {
      synchronized (monitor) {
        monitor.notifyAll();
      }
    }
  }

  void checkStopped() {
    for (TaskGroup tasks = this; tasks != null; tasks = tasks.parent) {
      if (tasks.stopped) {
        throw new Stopped();
      }
    }
  }

  /** Has {@link #stop} wake the threads that wait on the monitor. */
  void wakeOnStop(Object monitor) {
    waitedOn = monitor;
  }

  private void help() {
    synchronized (this) {
      if (closed) {
        leader.query().addThreads(1);
        return;
      }
      helping++;
    }
    try (Worker worker = new Worker(leader.query())) {
      worker.switchTo(profile);
      CancellationScope.run(leader.query()::checkCancelled, () -> work(worker));
    } finally {
      leader.query().addThreads(1);
      synchronized (this) {
        helping--;
        notifyAll();
      }
    }
  }

  private void work(Worker worker) {
    TaskGroup outer = worker.join(this);
    if (outer == null) {
      leader.query().threads().add(Thread.currentThread());
    }
    try {
      job.accept(worker, this);
    } catch (Stopped e) {
      // The cause is this task group's own stop or failure, or one further out, which join() passes
      // on.
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        failure = failure == null && !stopped ? e : failure;
      }
      stop();
    } finally {
      worker.join(outer);
      if (outer == null) {
        leader.query().threads().remove(Thread.currentThread());
      }
    }
  }

  private synchronized void join() {
    closed = true;
    notifyAll();
    OperatorProfile working = leader.switchTo(OperatorProfile.NONE);
    while (helping > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        leader.query().cancel();
      }
    }
    leader.switchTo(working);
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
    if (parent != null) {
      parent.checkStopped();
    }
  }
}
