package io.gatehouse.gateway.routing;

import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.RequestPath;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;

/** One public route. In its template, a segment in braces stands for any one segment. */
public record Route(HttpMethod method, List<String> template, String name, Access access, Endpoint endpoint) {

    private static final List<HttpMethod> GET_AND_HEAD = List.of(HttpMethod.GET, HttpMethod.HEAD);

    /** Answers a request that has been admitted. */
    public interface Endpoint {
        Uni<Void> serve(Call call);

        /** Fails with the refusal, unless there is something that even this caller may be told. */
        default Uni<Void> serveRefused(AccessRequest attempt, RequestPath path, Throwable refusal) {
            return Uni.createFrom().failure(refusal);
        }
    }

    public record Call(AccessRequest attempt, RequestPath path, Visitor visitor) {

        public HttpServerRequest request() {
            return attempt.request();
        }

        public Uni<Void> answer(Buffer json) {
            request().response().putHeader(HttpHeaders.CONTENT_TYPE, "application/json");
            Bodies.send(request(), json);
            Bodies.discard(request());
            return Uni.createFrom().voidItem();
        }
    }

    /** From a name such as {@code GET /api/v1/apps/{appId}}. */
    public static Route of(String name, Access access, Endpoint endpoint) {
        int space = name.indexOf(' ');
        return new Route(
                HttpMethod.valueOf(name.substring(0, space)),
                RequestPath.split(name.substring(space + 1)),
                name,
                access,
                endpoint);
    }

    /** Whatever takes GET takes HEAD (RFC 9110, section 9.1). */
    public List<HttpMethod> methodsTaken() {
        return method.equals(HttpMethod.GET) ? GET_AND_HEAD : List.of(method);
    }

    public boolean matches(RequestPath path) {
        List<String> segments = path.segments();
        if (segments.size() != template.size()) {
            return false;
        }
        for (int i = segments.size() - 1; i >= 0; i--) {
            if (!template.get(i).startsWith("{") && !template.get(i).equals(segments.get(i))) {
                return false;
            }
        }
        return true;
    }

    public AccessRequest attemptBy(HttpServerRequest request, RequestPath path) {
        int at = template.indexOf("{appId}");
        return new AccessRequest(
                request, access, name, at < 0 ? null : path.segments().get(at));
    }
}
