package io.gatehouse.common.stores;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;

/**
 * Closes a channel without asking the handlers nearer the socket. PostgreSQL's only says goodbye, and leaves the
 * closing to the server, so a statement would go on waiting for a server that is frozen or gone.
 */
final class ForcedClose extends ChannelOutboundHandlerAdapter {

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise that we were given.
    public void close(ChannelHandlerContext context, ChannelPromise closed) {
        context.pipeline().firstContext().close(closed);
    }
}
