package io.gatehouse.local.process;

import java.io.IOException;
import java.util.List;

/** Something that the stack keeps running as one process. */
public interface Program {

    /** Names its pid file and its log. */
    String name();

    /** Every port that it listens on, the main one first. */
    List<Integer> ports();

    /**
     * Called before every start. The command line must contain a path in the data folder, by which {@link PidFiles}
     * tells the process from a stranger that was given the same id.
     */
    ProcessBuilder prepare() throws IOException, InterruptedException;

    boolean isReady() throws InterruptedException;

    /** Creates what its clients expect to find. Called once per {@code up}, when it is ready. */
    default void provision() throws InterruptedException {}
}
