package io.gatehouse.token.oauth;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.ClientCredentials;
import io.gatehouse.common.keys.TokenSubject;
import io.gatehouse.common.oauth.UserToken;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The token endpoint (RFC 6749, sections 3.2 and 4.4), with token exchange (RFC 8693) for the gateway alone. */
@Path("/oauth/token")
@Cancellable(false)
public class TokenResource {

    private static final String TOKEN_EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

    private final Clients clients;
    private final Issuer issuer;
    private final Codec codec;

    TokenResource(Clients clients, Issuer issuer, Codec codec) {
        this.clients = clients;
        this.issuer = issuer;
        this.codec = codec;
    }

    @POST
    @PermitAll
    @Consumes(MediaType.APPLICATION_FORM_URLENCODED)
    @Tag(name = "OAuth 2.0")
    @Operation(
            operationId = "getToken",
            summary = "Trade a code, a refresh token, or a client's id and secret, for a 5-minute JWT")
    public Uni<AccessToken> token(
            @BeanParam ClientForm credentials,
            @RestForm("grant_type") @Nullable String grantType,
            @RestForm("subject_token") @Nullable String subjectToken,
            @RestForm(UserToken.PARAMETER) @Nullable String userToken) {
        Clients.Client client = clients.authenticate(credentials.parse());
        boolean exchange = TOKEN_EXCHANGE.equals(grantType) && client.id().equals(CallerRole.GATEWAY);
        if (exchange && subjectToken != null) {
            return issuer.forSubject(codec.read(subjectToken, TokenSubject.class));
        }
        if (exchange && userToken != null) {
            return issuer.forUserToken(codec.read(userToken, UserToken.class));
        }
        ClientCredentials.requireGrantType(grantType);
        return Uni.createFrom().item(issuer.forClient(client));
    }
}
