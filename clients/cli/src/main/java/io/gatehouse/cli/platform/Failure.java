package io.gatehouse.cli.platform;

/** Ends a command with a message for people and an exit code for scripts. */
public final class Failure extends RuntimeException {

    private static final long serialVersionUID = 1;

    private static final int REFUSED = 1;
    private static final int USAGE = 2;
    public static final int NOT_ALLOWED = 3;
    public static final int NOT_FOUND = 4;
    public static final int UNAVAILABLE = 5;

    private final int exitCode;
    private final String message;

    private Failure(int exitCode, String message) {
        this.message = message;
        this.exitCode = exitCode;
    }

    public static Failure refused(String message) {
        return new Failure(REFUSED, message);
    }

    public static Failure usage(String message) {
        return new Failure(USAGE, message);
    }

    public static Failure unavailable(String message) {
        return new Failure(UNAVAILABLE, message);
    }

    static Failure ofStatus(int status, String message) {
        return new Failure(
                switch (status) {
                    case 401, 403 -> NOT_ALLOWED;
                    case 404 -> NOT_FOUND;
                    default -> status == 429 || status >= 500 ? UNAVAILABLE : REFUSED;
                },
                message);
    }

    public int exitCode() {
        return exitCode;
    }

    @Override
    public String getMessage() {
        return message;
    }
}
