package io.gatehouse.common.outbound;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;

/**
 * Passes over every 1xx answer, as RFC 9110 (section 15.2) asks. Vert.x takes all but 100 and 103 for the final one,
 * and would hand the real answer to the next request on that connection.
 */
public final class InterimAnswers extends ChannelDuplexHandler {
    private boolean askedForHead;
    private boolean sawInterim;
    private boolean skipping;

    private InterimAnswers() {}

    /** For a client's new HTTP/1 connection, on which no protocol switch is ever asked for. */
    public static void skipOn(HttpConnection connection) {
        ChannelHandlerContext client = ((ConnectionBase) connection).channelHandlerContext();
        client.pipeline().addBefore(client.name(), "interim-answers", new InterimAnswers());
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise that we were given.
    public void write(ChannelHandlerContext context, Object message, ChannelPromise written) {
        if (message instanceof HttpRequest request) {
            askedForHead = request.method().equals(HttpMethod.HEAD);
            sawInterim = false;
        }
        context.write(message, written);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The request hears of the close by failing.
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpResponse answer && answer.decoderResult().isSuccess()) {
            if (answer.status().codeClass() == HttpStatusClass.INFORMATIONAL) {
                skipping = true;
                sawInterim = true;
                if (answer.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
                    // What follows is not HTTP.
                    context.close();
                }
            } else if (askedForHead && sawInterim) {
                endWithoutBody(context, answer);
                return;
            }
        }
        if (skipping) {
            skipping = !(message instanceof LastHttpContent);
            ReferenceCountUtil.release(message);
        } else {
            context.fireChannelRead(message);
        }
    }

    /** Netty's decoder has forgotten the method by now, and waits for a body. So the connection is used no more. */
    private void endWithoutBody(ChannelHandlerContext context, HttpResponse answer) {
        answer.headers().set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
        context.fireChannelRead(answer).fireChannelRead(LastHttpContent.EMPTY_LAST_CONTENT);
        skipping = true;
    }
}
