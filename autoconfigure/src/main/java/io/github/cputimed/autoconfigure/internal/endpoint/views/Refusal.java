package io.github.cputimed.autoconfigure.internal.endpoint.views;

/** Why a request gets no answer, in words for whoever sent it. */
public final class Refusal extends RuntimeException {
    public static final int BAD_REQUEST = 400;
    public static final int NOT_FOUND = 404;
    public static final int CONFLICT = 409;
    private static final long serialVersionUID = 1;

    public final int status;

    public Refusal(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    public static Refusal badRequest(String reason) {
        return new Refusal(BAD_REQUEST, reason);
    }
}
