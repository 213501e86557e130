package jbuild.jvm;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Creates named daemon threads, which do not keep the process alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  /** Creates a daemon thread without starting it. */
  public static Thread thread(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Creates a daemon thread and starts it. */
  public static Thread start(String name, Runnable task) {
    Thread thread = thread(name, task);
    thread.start();
    return thread;
  }

  /** Creates a pool of daemon threads that grows to as many as there are tasks at once. */
  public static ExecutorService pool(String name) {
    return Executors.newCachedThreadPool(task -> thread(name, task));
  }
}
