package io.gatehouse.gateway.authorize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.Form;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The authorization endpoint. It sends the browser back to the app, or on to the request's own page. */
@Path("/oauth/authorize")
@Cancellable(false)
@Tag(name = "OAuth 2.0")
public class AuthorizeResource {
    /** What fits in a request line. */
    private static final int LONGEST_FORM = 4_000;

    private final AuthorizeFlow flow;
    private final PendingRequests pending;
    private final Bodies bodies;
    private final Clock clock;

    AuthorizeResource(AuthorizeFlow flow, PendingRequests pending, Bodies bodies, Clock clock) {
        this.flow = flow;
        this.pending = pending;
        this.bodies = bodies;
        this.clock = clock;
    }

    @GET
    @Operation(
            operationId = "authorize",
            summary = "Connect a user: the authorization code flow, with PKCE",
            description = "Send the user's browser here. They sign in, allow or deny,"
                    + " and return with a `code` to trade at `/oauth/token` within a minute.")
    @Parameter(
            in = ParameterIn.QUERY,
            name = "client_id",
            required = true,
            description = "The app's id.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "redirect_uri",
            required = true,
            description = "One that the app has registered, letter for letter. On loopback, any port will do.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "response_type",
            required = true,
            description = "Only the code flow is supported.",
            schema = @Schema(type = SchemaType.STRING, enumeration = "code"))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "scope",
            required = true,
            description = "Scopes and capabilities that the app holds, separated by spaces."
                    + " `openid` gives an ID token, and `offline_access` a refresh token.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "code_challenge",
            required = true,
            description = "The SHA-256 of your PKCE verifier, in base64url. Every client needs it.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "code_challenge_method",
            required = true,
            description = "How the challenge was made. `plain` is refused.",
            schema = @Schema(type = SchemaType.STRING, enumeration = "S256"))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "state",
            description = "Your own value, which comes back in the redirect.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "nonce",
            description = "Your own value, which comes back in the first ID token. At most 1,000 characters.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "prompt",
            description = "`none` shows no page, and `consent` asks even if all is granted."
                    + " `login` and `select_account` have the user sign in again.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "max_age",
            description = "The user signs in again if they last did so more than this many seconds ago.",
            schema = @Schema(type = SchemaType.INTEGER))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "login_hint",
            description = "A handle or a DID to fill the sign-in form with.",
            schema = @Schema(type = SchemaType.STRING))
    @Parameter(
            in = ParameterIn.QUERY,
            name = "id_token_hint",
            description = "An earlier ID token, even an expired one. Only its user can connect.",
            schema = @Schema(type = SchemaType.STRING))
    @APIResponse(
            responseCode = "302",
            description = "To redirect_uri with a code or an error, or to a page for the user")
    public Uni<Response> authorize(HttpServerRequest http) {
        PendingRequests.Pending asked =
                new PendingRequests.Pending(requireNonNullElse(http.query(), ""), clock.instant());
        return flow.next("authorize", asked, http)
                .chain(step ->
                        step instanceof Step.Return back ? Uni.createFrom().item(back.url()) : pending.remember(asked))
                .map(url -> Response.status(Response.Status.FOUND)
                        .header("Location", url)
                        .build());
    }

    /** A browser sends no cookie of ours with another site's POST, but does with the GET that it is sent on to. */
    @POST
    @Operation(
            operationId = "authorizeByForm",
            summary = "The same request, as a form",
            description = "It takes the parameters of `GET /oauth/authorize`, in up to 4,000 bytes.")
    @APIResponse(responseCode = "303", description = "To the same request as a GET")
    public Uni<Response> byForm(HttpServerRequest http) {
        return bodies.read(http).map(body -> {
            String query = URLUtils.serializeParameters(
                    Form.parse(body.toString(UTF_8), "invalid_request").fields());
            if (query.length() > LONGEST_FORM) {
                throw ApiException.tooLarge("The form", LONGEST_FORM);
            }
            return Response.status(Response.Status.SEE_OTHER)
                    .header("Location", "/oauth/authorize?" + query)
                    .build();
        });
    }
}
