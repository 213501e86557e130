package jbuild.api;

/** A build in Java. The class {@code Build} in Build.java implements this. */
@FunctionalInterface
public interface BuildFile {
  /** Declares the rules. It runs at every start and reload, so the work belongs into actions. */
  void define(Rules rules) throws Exception;
}
