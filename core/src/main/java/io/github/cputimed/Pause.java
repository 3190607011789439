package io.github.cputimed;

/** An island of code that a timer or section leaves out. Closing it resumes the timing; closing it again does nothing. */
public interface Pause extends AutoCloseable {

    @Override
    void close();
}
