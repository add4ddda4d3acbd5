package io.gatehouse.gateway.services;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.input.UnwantedBody;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The key check alone, answered from the decision. */
@Singleton
class VerifyRoute implements Routes {

    private final Codec codec;

    /** By identity: a key's decision stays the same object for as long as it is unchanged. */
    private final Cache<Decision, byte[]> answers = Caffeine.newBuilder()
            .weakKeys()
            .maximumSize(5_000)
            .executor(Runnable::run)
            .build();

    @Schema(description = "The app whose key this is, and the key's rights.")
    record Verification(
            @Schema(description = "Always true: a key that does not hold gets an error instead.")
            boolean valid,

            @Schema(description = "The app that the key belongs to.")
            VerifiedApp app,

            @Schema(description = "The scopes of the key, or of the JWT if that has fewer.")
            List<String> scopes,

            @Schema(description = "The capabilities of the key, or of the JWT if that has fewer.")
            List<String> capabilities) {}

    record VerifiedApp(
            @Schema(description = "The app's id.") AppId appId,

            @Schema(description = "The name that users see.")
            String name,

            @Schema(description = "The app's domain, if it has one.") @Nullable
            String domain,

            @Schema(description = "Active, or draft while the app awaits review.")
            AppStatus status) {}

    VerifyRoute(Codec codec) {
        this.codec = codec;
    }

    @Override
    public List<Route> listed() {
        return List.of(Route.of("POST /api/v1/apps/verify", Access.of(Access.Who.APP), this::serve));
    }

    /** It takes no input, and whoever sends a scope must not think that it was checked. */
    private Uni<Void> serve(Route.Call call) {
        HttpServerRequest request = call.request();
        Buffer answer = describe((Visitor.App) call.visitor());
        if (request.query() != null) {
            FieldNames.of(request).read(request.params(), List.of());
        }
        return UnwantedBody.isIn(request)
                ? UnwantedBody.report(request).chain(() -> call.answer(answer))
                : call.answer(answer);
    }

    private Buffer describe(Visitor.App visitor) {
        Decision decision = visitor.decision();
        return Buffer.buffer(
                visitor.rights().equals(decision.rights())
                        ? answers.get(decision, whole -> encode(whole, whole.rights()))
                        : encode(decision, visitor.rights()));
    }

    private byte[] encode(Decision decision, Rights rights) {
        VerifiedApp app =
                new VerifiedApp(decision.key().appId(), decision.appName(), decision.appDomain(), decision.appStatus());
        return codec.bytes(new Verification(true, app, rights.scopes(), rights.capabilities()));
    }
}
