package io.gatehouse.social.repos;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.SealedColumn;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.LeaseStore;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps each community's session, encrypted, for all replicas to share. */
@Singleton
public class Logins {
    private static final String SAVE = """
            INSERT INTO community_accounts (did, pds, pinned, credentials) VALUES ($1, $2, $3, $4)
            ON CONFLICT (did) DO UPDATE SET pds = $2, pinned = $3, credentials = $4, password_refused = false""";

    private final Sql sql;
    private final LeaseStore leases;
    private final Xrpc xrpc;
    private final PasswordSignIn signIn;
    private final Locations locations;
    private final KeyRing keyRing;
    private final Codec codec;

    Logins(
            Database database,
            LeaseStore leases,
            Xrpc xrpc,
            PasswordSignIn signIn,
            Locations locations,
            KeyRing keyRing,
            Codec codec) {
        this.sql = database.sql();
        this.leases = leases;
        this.xrpc = xrpc;
        this.signIn = signIn;
        this.locations = locations;
        this.keyRing = keyRing;
        this.codec = codec;
    }

    /** Has the credentials re-encrypted when the key ring rotates. */
    @Produces
    @Singleton
    static SealedColumn credentials() {
        return new SealedColumn("community_accounts", "credentials", "'community:' || did");
    }

    public Uni<Login> keep(Login login) {
        return leases.holding(
                leaseOf(login.did()),
                () -> save(login)
                        .call(() -> sql.change(
                                "UPDATE community_accounts SET document_pds = NULL WHERE did = $1", login.did()))
                        .call(() -> locations.remember(login.did(), login.pds())));
    }

    /** Asks the DID document each time, because a PDS that an account has left goes on taking its writes. */
    Uni<Login> atCurrentPds(String did) {
        return of(did).chain(login -> locations
                .current(did)
                .chain(pds -> pds.equals(login.pds())
                        ? Uni.createFrom().item(login)
                        : replace(login, left -> signInAgain(left, null))));
    }

    Uni<Login> renew(Login refused) {
        return replace(refused, this::refresh);
    }

    private Uni<Login> of(String did) {
        return sql.first("SELECT * FROM community_accounts WHERE did = $1", this::read, did)
                .map(found -> found.orElseThrow(
                        () -> ApiException.notFound("community_not_found", "The community has been deleted.")));
    }

    /** Of all who find a token refused, one renews it, and the rest take what that one saved. */
    private Uni<Login> replace(Login refused, Function<Login, Uni<Login>> renewal) {
        return leases.holding(
                leaseOf(refused.did()),
                () -> of(refused.did())
                        .chain(stored -> stored.equals(refused)
                                ? renewal.apply(stored).chain(this::save)
                                : Uni.createFrom().item(stored)));
    }

    private Uni<Login> refresh(Login login) {
        return xrpc.procedure(
                        login.pds(),
                        "com.atproto.server.refreshSession",
                        login.credentials().refreshToken(),
                        null)
                .chain(answer -> answer.succeeded()
                        ? Uni.createFrom().item(login.renewedBy(answer.body()))
                        : signInAgain(login, login.pinned() ? login.pds() : null));
    }

    /** A wrong password is remembered, since trying it on each call would lock the account. */
    private Uni<Login> signInAgain(Login login, @Nullable String pinnedPds) {
        return signIn.to(login.did(), login.credentials().password(), pinnedPds)
                .map(PasswordSignIn.SignedIn::login)
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals(PasswordSignIn.WRONG_PASSWORD))
                .recoverWithUni(() -> sql.change(
                                "UPDATE community_accounts SET password_refused = true WHERE did = $1", login.did())
                        .chain(() -> Uni.createFrom().failure(lockedOut())));
    }

    private Uni<Login> save(Login login) {
        String sealed = keyRing.seal(new Secret(codec.text(login.credentials())), placeOf(login.did()));
        return sql.change(SAVE, login.did(), login.pds(), login.pinned(), sealed)
                .replaceWith(login);
    }

    private Login read(Row row) {
        if (row.getBoolean("password_refused")) {
            throw lockedOut();
        }
        String did = row.getString("did");
        Secret credentials = keyRing.open(row.getString("credentials"), placeOf(did));
        return new Login(
                did,
                row.getString("pds"),
                row.getBoolean("pinned"),
                codec.read(credentials.reveal(), Login.Credentials.class));
    }

    private static ApiException lockedOut() {
        return ApiException.conflict(
                "community_locked_out",
                "The community's PDS does not accept its app password, which was revoked, or stayed behind when the account moved."
                        + " Make a new app password at its present PDS, and run gatehouse init, or POST /api/v1/communities, with it. Nothing is lost.");
    }

    private static String leaseOf(String did) {
        return did + " session";
    }

    private static String placeOf(String did) {
        return "community:" + did;
    }
}
