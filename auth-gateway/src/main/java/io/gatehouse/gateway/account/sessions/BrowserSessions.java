package io.gatehouse.gateway.account.sessions;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.Credentials;
import io.gatehouse.gateway.account.atproto.PdsGrant;
import io.gatehouse.gateway.http.ClientAddresses;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Set;

/** Ties sessions to browsers: the {@code sid} cookie, and the CSRF token that goes with it. */
@Singleton
public class BrowserSessions {
    private static final String SID = "sid";
    private static final String CSRF_COOKIE = "csrf-token";
    private static final String CSRF_HEADER = "x-csrf-token";
    private static final Set<HttpMethod> SAFE = Set.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.OPTIONS);

    private final Sessions sessions;
    private final TokenRefresh refresh;
    private final Cookies cookies;
    private final ClientAddresses addresses;
    private final SessionSettings settings;

    BrowserSessions(
            Sessions sessions,
            TokenRefresh refresh,
            Cookies cookies,
            ClientAddresses addresses,
            SessionSettings settings) {
        this.sessions = sessions;
        this.refresh = refresh;
        this.cookies = cookies;
        this.addresses = addresses;
        this.settings = settings;
    }

    /** Always under a new id, so that one planted in the browser beforehand is worth nothing. */
    public Uni<Void> signIn(HttpServerRequest request, PdsGrant grant) {
        Sid sid = Sid.random(grant.did().userId());
        return find(request)
                .chain(earlier -> sessions.end(earlier.stream().toList(), EndReason.REPLACED))
                .chain(() ->
                        sessions.start(sid, grant, request.getHeader(HttpHeaders.USER_AGENT), addresses.of(request)))
                .invoke(() -> {
                    cookies.set(request, SID, sid.value(), settings.lifetime());
                    cookies.setForScripts(request, CSRF_COOKIE, sid.csrfToken(), settings.lifetime());
                });
    }

    /** Succeeds too when there is no session to end. */
    public Uni<Void> signOut(HttpServerRequest request) {
        return find(request)
                .chain(found -> sessions.end(found.stream().toList(), EndReason.SIGNED_OUT))
                .invoke(() -> clearCookies(request));
    }

    /** The request's session, whose grant still holds. Else 401. */
    public Uni<Session> require(HttpServerRequest request) {
        return requireStored(request).chain(refresh::ifDue).map(found -> found.orElseThrow(() -> refusal(request)));
    }

    /** For a page on a listed origin of another host, which cannot read our cookies. */
    public void showCsrfToken(HttpServerRequest request) {
        sidIn(request)
                .flatMap(Sid::parse)
                .ifPresent(sid -> request.response()
                        .putHeader(CSRF_HEADER, sid.csrfToken().reveal()));
    }

    /** Does not ask the PDS, so that devices can be signed out while it is away. */
    Uni<Session> requireStored(HttpServerRequest request) {
        return find(request).map(found -> found.orElseThrow(() -> refusal(request)));
    }

    Uni<Void> requireLive(HttpServerRequest request) {
        return sessions.find(sidIn(request).flatMap(Sid::parse).orElseThrow(BrowserSessions::ended))
                .map(found -> found.orElseThrow(BrowserSessions::ended))
                .replaceWithVoid();
    }

    /** Refuses nothing: a write without its CSRF token is nobody's, and so is any request while Redis is away. */
    Uni<Optional<UserId>> userOf(HttpServerRequest request) {
        return sidIn(request)
                .flatMap(Sid::parse)
                .filter(sid -> SAFE.contains(request.method())
                        || sid.csrfToken().matches(requireNonNullElse(request.getHeader(CSRF_HEADER), "")))
                .map(sid -> sessions.find(sid)
                        .map(found -> found.map(Session::user))
                        .onFailure()
                        .recoverWithItem(Optional.empty()))
                .orElseGet(() -> Uni.createFrom().item(Optional.empty()));
    }

    boolean hasCookie(HttpServerRequest request) {
        return sidIn(request).isPresent();
    }

    /** Only for a request that brought the cookie: another site's request does not, and must not sign the user out. */
    void clearCookies(HttpServerRequest request) {
        if (hasCookie(request)) {
            cookies.clear(request, SID);
            cookies.clear(request, CSRF_COOKIE);
        }
    }

    private Uni<Optional<Session>> find(HttpServerRequest request) {
        return sidIn(request)
                .flatMap(Sid::parse)
                .map(sid -> sessions.find(sid).invoke(found -> found.ifPresent(live -> checkCsrf(request, sid))))
                .orElseGet(() -> Uni.createFrom().item(Optional.empty()));
    }

    /** The cookies of a request with a key are ignored. */
    private Optional<String> sidIn(HttpServerRequest request) {
        boolean hasKey = Credentials.ofApp(request).isPresent()
                || Credentials.ofOperator(request).isPresent();
        return hasKey ? Optional.empty() : cookies.read(request, SID);
    }

    private void checkCsrf(HttpServerRequest request, Sid sid) {
        Secret expected = sid.csrfToken();
        boolean inCookie = expected.matches(cookies.read(request, CSRF_COOKIE).orElse(""));
        if (!inCookie) {
            // A browser that has lost this cookie could otherwise not even sign out.
            cookies.setForScripts(request, CSRF_COOKIE, expected, settings.lifetime());
        }
        boolean inHeader = expected.matches(requireNonNullElse(request.getHeader(CSRF_HEADER), ""));
        if (!SAFE.contains(request.method()) && !(inCookie && inHeader)) {
            throw ApiException.forbidden(
                    "invalid_csrf_token", "The x-csrf-token header must equal this session's csrf-token cookie.");
        }
    }

    private ApiException refusal(HttpServerRequest request) {
        if (!hasCookie(request)) {
            return ApiException.unauthorized("not_signed_in", "This route is for a user who has signed in.");
        }
        clearCookies(request);
        return ended();
    }

    private static ApiException ended() {
        return ApiException.unauthorized("session_ended", "The session has ended. Sign in again.");
    }
}
