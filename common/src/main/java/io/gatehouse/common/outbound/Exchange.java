package io.gatehouse.common.outbound;

import io.gatehouse.common.connections.ConnectionPool;
import io.gatehouse.common.outbound.OutboundException.Kind;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request, from its name look-up to the end of its answer. All of it runs on one Vert.x context. */
final class Exchange {

    private final OutboundRequest request;
    private final Connections connections;
    private final Context context;
    private final UniEmitter<? super OutboundAnswer> result;
    private final Buffer body = Buffer.buffer();

    private long timer;
    private boolean over;
    private @Nullable HttpConnection connection;
    private @Nullable HttpClientResponse response;

    Exchange(
            OutboundRequest request,
            Connections connections,
            Context context,
            UniEmitter<? super OutboundAnswer> result) {
        this.request = request;
        this.connections = connections;
        this.context = context;
        this.result = result;
    }

    void start(Uni<List<InetAddress>> permitted) {
        long millis = Math.max(1, request.deadline().toMillis());
        timer = context.owner()
                .setTimer(
                        millis,
                        due -> abort(new OutboundException(Kind.TIMEOUT, "No answer came within " + millis + " ms.")));
        permitted
                .subscribe()
                .with(
                        addresses -> here(() -> connect(addresses, !request.repeatable())),
                        refusal -> here(() -> abort(refusal)));
    }

    private void here(Runnable step) {
        if (context.equals(Vertx.currentContext())) {
            step.run();
        } else {
            context.runOnContext(ignored -> step.run());
        }
    }

    /** Only a repeatable request takes a kept-alive connection, which may prove dead after the request has left. */
    private void connect(List<InetAddress> addresses, boolean fresh) {
        if (over) {
            return;
        }
        connections.open(request, addresses, fresh).onComplete(open -> send(open, addresses), this::abort);
    }

    private void send(HttpClientRequest open, List<InetAddress> addresses) {
        open.exceptionHandler(reportedWithTheResponse -> {});
        if (over) {
            open.reset();
            return;
        }
        connection = open.connection();
        boolean reused = connections.isReused(open.connection());
        try {
            open.headers()
                    .addAll(request.headers())
                    .set(HttpHeaders.HOST, request.target().authority());
        } catch (IllegalArgumentException unsendableHeader) {
            abort(unsendableHeader);
            return;
        }
        (request.body().length() == 0 ? open.send() : open.send(request.body())).onComplete(this::read, failure -> {
            if (reused && Faults.isClose(failure)) {
                // The other side may close an idle connection just as we write to it (RFC 9112, section 9.3.1).
                connection = null;
                connect(addresses, true);
            } else {
                abort(Faults.whileWaiting(failure));
            }
        });
    }

    private void read(HttpClientResponse head) {
        response = head;
        head.exceptionHandler(broken -> answer(head, true))
                .endHandler(end -> answer(head, false))
                .handler(chunk -> {
                    int room = request.maxBytes() - body.length();
                    if (!over) {
                        body.appendBuffer(chunk, 0, Math.min(room, chunk.length()));
                    }
                    if (chunk.length() > room) {
                        answer(head, true);
                    }
                });
    }

    /** Once the status is known, the caller gets it, whatever becomes of the body. */
    private void abort(Throwable failure) {
        if (response != null) {
            answer(response, true);
        } else if (finish(true)) {
            result.fail(failure);
        }
    }

    private void answer(HttpClientResponse head, boolean cut) {
        if (finish(cut)) {
            result.complete(new OutboundAnswer(head.statusCode(), head.headers(), body, cut));
        }
    }

    /** True the first time only. */
    private boolean finish(boolean dropConnection) {
        if (over) {
            return false;
        }
        over = true;
        context.owner().cancelTimer(timer);
        if (dropConnection && connection != null) {
            ConnectionPool.drop(connection);
        }
        return true;
    }
}
