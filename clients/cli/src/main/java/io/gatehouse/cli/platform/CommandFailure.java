package io.gatehouse.cli.platform;

/** Ends a command with a message for people and an exit code for scripts. */
public final class CommandFailure extends RuntimeException {

    private static final long serialVersionUID = 1;

    private static final int REFUSED = 1;
    private static final int USAGE = 2;
    public static final int NOT_ALLOWED = 3;
    public static final int NOT_FOUND = 4;
    public static final int UNAVAILABLE = 5;

    private final int exitCode;
    private final String message;

    private CommandFailure(int exitCode, String message) {
        this.message = message;
        this.exitCode = exitCode;
    }

    public static CommandFailure refused(String message) {
        return new CommandFailure(REFUSED, message);
    }

    public static CommandFailure usage(String message) {
        return new CommandFailure(USAGE, message);
    }

    public static CommandFailure unavailable(String message) {
        return new CommandFailure(UNAVAILABLE, message);
    }

    static CommandFailure ofStatus(int status, String message) {
        return new CommandFailure(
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
