package io.gatehouse.system.bench;

/** Measures that share their set-up. To add one, implement this and list it in {@link Main}. */
interface Group {
    /** What selects it on the command line. */
    String name();

    /** Sets up, warms up, measures, and adds its rows to the report. A wrong answer must throw. */
    void run(Bench bench) throws Exception;
}
