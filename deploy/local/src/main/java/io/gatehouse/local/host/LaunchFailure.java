package io.gatehouse.local.host;

/** A problem that the user can mend. Its message is all that they see. */
public final class LaunchFailure extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public LaunchFailure(String message) {
        super(message);
    }
}
