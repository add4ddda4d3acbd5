package io.gatehouse.gateway.account.signin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.account.atproto.SignInPaths;
import io.gatehouse.gateway.account.sessions.BrowserSessions;
import io.gatehouse.gateway.account.sessions.SignedOut;
import io.gatehouse.gateway.http.Bodies;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/")
@Cancellable(false)
@Tag(name = "Sign-in")
public class LoginResource {
    private final SignInStart start;
    private final SignInFinish finish;
    private final BrowserSessions sessions;
    private final Bodies bodies;
    private final ObjectMapper mapper;

    public record LoginRedirect(
            @Schema(description = "The page of the user's authorization server to send the browser to.") @NotNull
            String redirectUrl) {}

    LoginResource(
            SignInStart start, SignInFinish finish, BrowserSessions sessions, Bodies bodies, ObjectMapper mapper) {
        this.start = start;
        this.finish = finish;
        this.sessions = sessions;
        this.bodies = bodies;
        this.mapper = mapper;
    }

    @POST
    @Path("login")
    @Operation(
            operationId = "login",
            summary = "Start signing in with an AT Protocol account",
            description = "The user then signs in at their own server, within 15 minutes and in the same browser.")
    @RequestBody(
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = LoginRequest.class)),
                @Content(
                        mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                        schema = @Schema(implementation = LoginRequest.class))
            })
    @APIResponse(
            responseCode = "200",
            description = "For JSON: where to send the browser",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = LoginRedirect.class)))
    @APIResponse(responseCode = "303", description = "For a form: to the user's authorization server")
    public Uni<Response> login(HttpServerRequest http) {
        String type = requireNonNullElse(http.getHeader(HttpHeaders.CONTENT_TYPE), "");
        return bodies.read(http)
                .chain(body -> LoginRequest.isForm(type, body) ? byForm(http, body) : byJson(http, type, body));
    }

    @GET
    @Path(SignInPaths.NATIVE_CALLBACK)
    @Operation(
            operationId = "loginCallback",
            summary = "Finish a sign-in",
            description = "The user's authorization server sends their browser here. No program calls it.")
    @APIResponse(responseCode = "302", description = "To returnTo, with the session's cookies")
    public Uni<Response> callback(@BeanParam Callback callback, HttpServerRequest http) {
        return finish.finish(http, callback).map(Redirects::to);
    }

    @POST
    @Path("logout")
    @Unlimited
    @Operation(
            operationId = "logout",
            summary = "Sign out, and revoke the tokens at the PDS",
            description = "It ends this session alone, and succeeds even if the PDS fails.")
    @SecurityRequirement(name = "session")
    public Uni<SignedOut> logout(HttpServerRequest http) {
        return sessions.signOut(http).replaceWith(SignedOut.DONE);
    }

    private Uni<Response> byForm(HttpServerRequest http, Buffer body) {
        return start.begin(
                        http,
                        SignInPaths.NATIVE,
                        () -> LoginRequest.ofForm(body, FieldNames.of(http)).wish())
                .map(url -> Redirects.to(url, Response.Status.SEE_OTHER));
    }

    private Uni<Response> byJson(HttpServerRequest http, String type, Buffer body) {
        return start.begin(
                        http,
                        SignInPaths.NATIVE,
                        () -> LoginRequest.ofJson(type, body, mapper, FieldNames.of(http))
                                .wish())
                .map(url -> Response.ok(new LoginRedirect(url), MediaType.APPLICATION_JSON)
                        .build());
    }
}
