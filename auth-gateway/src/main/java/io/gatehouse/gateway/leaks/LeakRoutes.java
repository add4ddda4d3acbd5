package io.gatehouse.gateway.leaks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.input.JsonInput;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.validation.constraints.NotNull;
import java.io.IOException;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The two ways to report a key. Neither answer says what became of it. */
@Singleton
class LeakRoutes implements Routes {

    private static final Access ANYONE = Access.of(Access.Who.GUEST);
    private static final Done THANKS = Done.saying("Thank you. A reported key that still worked is now revoked.");

    private final LeakReports reports;
    private final ReporterLimits limits;
    private final GitHubSignatures signatures;
    private final Bodies bodies;
    private final ObjectMapper mapper;
    private final Codec codec;

    @Schema(description = "A key that was found where it should not be.")
    record LeakReport(
            @Schema(description = "The whole key: `osc_` and 64 hex digits.") @NotNull
            Secret key) {}

    LeakRoutes(
            LeakReports reports,
            ReporterLimits limits,
            GitHubSignatures signatures,
            Bodies bodies,
            ObjectMapper mapper,
            Codec codec) {
        this.reports = reports;
        this.limits = limits;
        this.signatures = signatures;
        this.bodies = bodies;
        this.mapper = mapper;
        this.codec = codec;
    }

    @Override
    public List<Route> listed() {
        return List.of(
                Route.of("POST /api/v1/leaks", ANYONE, this::fromAnyone),
                Route.of("POST /api/v1/leaks/github", ANYONE, this::fromGitHub));
    }

    private Uni<Void> fromAnyone(Route.Call call) {
        HttpServerRequest request = call.request();
        return bodies.json(request)
                .map(body -> reportIn(body, request))
                .chain(report -> reports.report(request, report.key()))
                .chain(() -> thank(call));
    }

    private Uni<Void> fromGitHub(Route.Call call) {
        HttpServerRequest request = call.request();
        return limits.countScanner(request)
                .chain(() -> bodies.read(request))
                .call(body -> signatures.verify(request.headers(), body))
                .map(body -> read(body.getBytes(), JsonNode.class))
                .call(batch -> reports.end(GitHubMatch.leaksAmong(batch)))
                .invoke(GitHubMatch::requireTokens)
                .chain(() -> thank(call));
    }

    private LeakReport reportIn(Buffer body, HttpServerRequest request) {
        FieldNames names = FieldNames.of(request);
        names.read(request.params(), List.of());
        JsonNode json = JsonInput.read(mapper, body.getBytes(), LeakReport.class, names);
        return read(codec.bytes(json), LeakReport.class);
    }

    /** Jackson's own complaint may quote a key. */
    private <T> T read(byte[] json, Class<T> type) {
        try {
            return mapper.readValue(json, type);
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
    }

    private Uni<Void> thank(Route.Call call) {
        return call.answer(Buffer.buffer(codec.bytes(THANKS)));
    }
}
