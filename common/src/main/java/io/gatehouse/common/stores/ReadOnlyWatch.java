package io.gatehouse.common.stores;

import io.gatehouse.common.errors.Failures;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.vertx.sqlclient.impl.command.CommandResponse;

/** Sees every answer on a connection, Hibernate's too, and reports one that refuses a write as read-only. */
final class ReadOnlyWatch extends ChannelInboundHandlerAdapter {
    private final Runnable onReadOnly;

    ReadOnlyWatch(Runnable onReadOnly) {
        this.onReadOnly = onReadOnly;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        context.fireChannelRead(message);
        if (message instanceof CommandResponse<?> answer
                && answer.toAsyncResult().failed()
                && Failures.isReadOnly(answer.toAsyncResult().cause())) {
            onReadOnly.run();
        }
    }
}
