package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.account.atproto.SignInPaths;
import io.gatehouse.gateway.account.identity.PastedInput;
import io.gatehouse.gateway.account.sessions.BrowserSessions;
import io.gatehouse.gateway.account.users.Users;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Sign-in under the paths, and in the shapes, that atBB forum front ends use. */
@Path("/api/auth")
@Cancellable(false)
@Tag(name = "Sign-in")
public class ForumResource {
    private final SignInStart start;
    private final SignInFinish finish;
    private final BrowserSessions sessions;
    private final Users users;
    private final CrossSite crossSite;

    public record ForumSession(
            @Schema(description = "Whether the request had a live session. If not, this is the only field.")
            boolean authenticated,

            @Schema(description = "The user's DID, which never changes.") @Nullable
            String did,

            @Schema(description = "The DID again.") @Nullable
            String sub,

            @Schema(description = "Their handle, or `handle.invalid` if it and the DID do not name each other.")
            @Nullable
            String handle) {}

    ForumResource(SignInStart start, SignInFinish finish, BrowserSessions sessions, Users users, CrossSite crossSite) {
        this.start = start;
        this.finish = finish;
        this.sessions = sessions;
        this.users = users;
        this.crossSite = crossSite;
    }

    @GET
    @Path("login")
    @Operation(
            operationId = "forumLogin",
            summary = "Start signing in from a link",
            description = "The same sign-in as `POST /login`, at the path that atBB forum front ends use.")
    @APIResponse(responseCode = "302", description = "To the user's authorization server")
    public Uni<Response> login(
            @RestQuery @Parameter(description = "The user's handle or DID, or the URL of their PDS.") @Nullable
                    String handle,
            @RestQuery @Parameter(description = "The path on this site to go to afterwards. Default: `/`.") @Nullable
                    String returnTo,
            HttpServerRequest http) {
        return start.begin(
                        http,
                        SignInPaths.FORUM,
                        () -> new SignInStart.Wish(
                                PastedInput.read("handle", handle), LocalPath.returnTo(returnTo), /* again= */ false))
                .map(url -> Redirects.to(url, Response.Status.FOUND));
    }

    @GET
    @Path("callback")
    @Operation(
            operationId = "forumCallback",
            summary = "Finish a sign-in that began at /api/auth/login",
            description = "The user's authorization server sends their browser here. No program calls it.")
    @APIResponse(responseCode = "302", description = "To returnTo, with the session's cookies")
    public Uni<Response> callback(@BeanParam Callback callback, HttpServerRequest http) {
        return finish.finish(http, callback).map(Redirects::to);
    }

    @GET
    @Path("session")
    @Operation(
            operationId = "getForumSession",
            summary = "Ask who is signed in",
            description = "For atBB forum front ends. Without a session, the 401 has `authenticated: false`.")
    @SecurityRequirement(name = "session")
    @APIResponse(
            responseCode = "200",
            description = "Signed in",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = ForumSession.class)))
    @APIResponse(
            responseCode = "401",
            description = "Not signed in",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = ForumSession.class)))
    public Uni<RestResponse<ForumSession>> session(HttpServerRequest http) {
        return sessions.require(http)
                .chain(session -> users.current(session.grant().did()))
                .map(user -> RestResponse.ok(new ForumSession(true, user.did(), user.did(), user.handle())))
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 401)
                .recoverWithItem(() -> RestResponse.status(
                        RestResponse.Status.UNAUTHORIZED, new ForumSession(false, null, null, null)));
    }

    @GET
    @Path("logout")
    @Unlimited
    @Operation(
            operationId = "forumLogout",
            summary = "Sign out from a link",
            description = "It takes no CSRF token, so it is refused from an origin that the platform does not list.")
    @APIResponse(
            responseCode = "200",
            description = "Signed out",
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = Done.class)))
    @APIResponse(responseCode = "302", description = "Signed out, if redirect is a local path")
    public Uni<Response> logout(
            @RestQuery
                    @Parameter(
                            description = "The path on this site to go to afterwards. Without one, the answer is JSON.")
                    @Nullable
                    String redirect,
            HttpServerRequest http) {
        crossSite.refuse(http);
        return sessions.signOut(http)
                .map(ended -> LocalPath.parse(redirect)
                        .map(LocalPath::value)
                        .map(Redirects::to)
                        .orElseGet(() -> Response.ok(Done.saying("Signed out."), MediaType.APPLICATION_JSON)
                                .build()));
    }
}
