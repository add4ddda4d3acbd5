package io.gatehouse.common.stores;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Lua script from the class path. */
public record RedisScript(String source) {

    /** Joins the named files, so that a script can follow the functions that it shares with others. */
    public static RedisScript load(String... names) {
        return new RedisScript(Stream.of(names).map(RedisScript::read).collect(Collectors.joining()));
    }

    /** Sends the source itself: it is short, and a Redis that has just restarted or failed over then needs no priming. */
    public Request call(List<String> keys, Object... arguments) {
        Request request = Request.cmd(Command.EVAL).arg(source).arg(keys.size());
        keys.forEach(request::arg);
        for (Object argument : arguments) {
            request.arg(argument.toString());
        }
        return request;
    }

    private static String read(String name) {
        try (InputStream text = RedisScript.class.getResourceAsStream("/redis/" + name + ".lua")) {
            return new String(requireNonNull(text, name).readAllBytes(), UTF_8).replaceAll("(?m)^\\s*(--.*\\n)?", "");
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
