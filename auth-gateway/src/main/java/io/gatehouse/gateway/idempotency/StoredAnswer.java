package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.calls.ServiceHttp;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An answer as it is kept. The body is in base64. */
record StoredAnswer(String fingerprint, int status, Map<String, List<String>> headers, String body) {

    static StoredAnswer of(String fingerprint, ServiceHttp.Answer answer) {
        return new StoredAnswer(
                fingerprint,
                answer.status(),
                answer.headers().names().stream().collect(Collectors.toMap(name -> name, answer.headers()::getAll)),
                Base64.getEncoder().encodeToString(answer.body().getBytes()));
    }

    ServiceHttp.Answer answer() {
        MultiMap sent = MultiMap.caseInsensitiveMultiMap();
        headers.forEach(sent::add);
        return new ServiceHttp.Answer(
                status, sent, Buffer.buffer(Base64.getDecoder().decode(body)));
    }
}
