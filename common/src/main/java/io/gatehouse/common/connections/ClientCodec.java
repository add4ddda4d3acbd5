package io.gatehouse.common.connections;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.CombinedChannelDuplexHandler;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import io.quarkus.logging.Log;
import io.vertx.core.http.HttpConnection;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Netty's HTTP/1.1 codec, with the rules that pair each answer with its request. Only their order on a connection does
 * that, so every 1xx is passed over (RFC 9110, section 15.2), and a connection whose state is in doubt is closed before
 * the pool can hand it on.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A request hears of a close by failing.
final class ClientCodec extends CombinedChannelDuplexHandler<HttpResponseDecoder, HttpRequestEncoder> {

    private static final long LONGEST_CLOSE_SECONDS = 10;

    /** A 408 is how some servers say that they are closing an idle connection. */
    private static final Pattern SECOND_ANSWER = Pattern.compile("HTTP/1\\.\\d (?!408)");

    /** Hosts that have answered one request twice. A late second answer would pass for that of the next request. */
    private static final Cache<String, Boolean> ANSWERING_TWICE = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    private final HttpConnection connection;
    private String host = "";

    /** The request whose answer has not ended. */
    private @Nullable HttpRequest unanswered;

    private boolean requestEnded;
    private boolean requestFlushed;
    private boolean inDoubt;

    ClientCodec(HttpConnection connection, HttpDecoderConfig limits) {
        this.connection = connection;
        init(new Decoder(limits), new Encoder());
    }

    /** Takes the connection out of the pool at once. Vert.x then waits to flush, to a peer that may never read. */
    private void close(ChannelHandlerContext context) {
        connection.close();
        if (context.channel().isOpen()) {
            Future<?> timer =
                    context.executor().schedule(() -> context.close(), LONGEST_CLOSE_SECONDS, TimeUnit.SECONDS);
            context.channel().closeFuture().addListener(closed -> timer.cancel(false));
        }
    }

    private final class Encoder extends HttpRequestEncoder {

        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise written) throws Exception {
            if (message instanceof HttpRequest request) {
                unanswered = request;
                host = request.headers().get(HttpHeaderNames.HOST, "");
                requestEnded = false;
                requestFlushed = false;
            }
            if (!(message instanceof LastHttpContent)) {
                super.write(context, message, written);
                return;
            }
            requestEnded = true;
            super.write(context, message, written.unvoid().addListener(flush -> requestFlushed = flush.isSuccess()));
            if (unanswered == null) {
                // Answered early. The body was still sent whole, since a server may answer first and read after.
                ClientCodec.this.close(context);
            }
        }
    }

    private final class Decoder extends HttpResponseDecoder {

        private boolean interim;

        /** Kept until the read is over, because it frees the connection, and more bytes may follow it. */
        private @Nullable LastHttpContent end;

        Decoder(HttpDecoderConfig limits) {
            super(limits);
        }

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf bytes, List<Object> decoded) throws Exception {
            HttpRequest request = unanswered;
            if (request == null) {
                discardExtra(context, bytes);
            } else {
                super.decode(context, bytes, decoded);
                decoded.removeIf(part -> !passesNow(context, request, part));
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) throws Exception {
            LastHttpContent last = end;
            if (last != null) {
                end = null;
                if (requestEnded && (inDoubt || !requestFlushed || ANSWERING_TWICE.getIfPresent(host) != null)) {
                    ClientCodec.this.close(context);
                }
                context.fireChannelRead(last);
            }
            super.channelReadComplete(context);
        }

        /** An answer with no length ends with its connection, which must leave the pool first. */
        @Override
        protected void decodeLast(ChannelHandlerContext context, ByteBuf bytes, List<Object> decoded) throws Exception {
            connection.close();
            super.decodeLast(context, bytes, decoded);
            if (end != null) {
                decoded.add(end);
                end = null;
            }
        }

        @Override
        protected boolean isContentAlwaysEmpty(HttpMessage answer) {
            boolean empty = super.isContentAlwaysEmpty(answer)
                    || (unanswered != null && unanswered.method().equals(HttpMethod.HEAD));
            // Careless servers send the body that they have declared, even here.
            inDoubt |=
                    empty && (HttpUtil.getContentLength(answer, 0L) > 0 || HttpUtil.isTransferEncodingChunked(answer));
            return empty;
        }

        /** The chunks win, but the server may believe otherwise (RFC 9112, section 6.3). */
        @Override
        protected void handleTransferEncodingChunkedWithContentLength(HttpMessage answer) {
            clearContentLength();
            answer.headers().remove(HttpHeaderNames.CONTENT_LENGTH);
            inDoubt = true;
        }

        private boolean passesNow(ChannelHandlerContext context, HttpRequest request, Object part) {
            if (part instanceof HttpObject parsed && parsed.decoderResult().isFailure()) {
                return true;
            }
            if (part instanceof HttpResponse answer) {
                boolean switches = answer.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS);
                boolean askedToSwitch = request.headers().contains(HttpHeaderNames.UPGRADE);
                interim = answer.status().codeClass() == HttpStatusClass.INFORMATIONAL && !(switches && askedToSwitch);
                inDoubt |= !HttpUtil.isKeepAlive(answer);
                if (switches && !askedToSwitch) {
                    // What follows is not HTTP.
                    unanswered = null;
                    context.close();
                }
            }
            if (interim) {
                ReferenceCountUtil.release(part);
                return false;
            }
            if (part instanceof LastHttpContent last) {
                unanswered = null;
                end = last;
                return false;
            }
            return true;
        }

        private void discardExtra(ChannelHandlerContext context, ByteBuf bytes) {
            if (SECOND_ANSWER
                            .matcher(bytes.readCharSequence(bytes.readableBytes(), US_ASCII))
                            .find()
                    && ANSWERING_TWICE.asMap().put(host, true) == null) {
                Log.warnf("%s answered a request twice. For a minute, each request to it gets a new connection.", host);
            }
            inDoubt = true;
            if (end == null) {
                ClientCodec.this.close(context);
            }
        }
    }
}
