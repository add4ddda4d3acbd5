package io.gatehouse.registry.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.lifecycle.KeyedApp;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Shows the one app model in the protocol's shapes, leaving out the names that it does not have. */
@Singleton
class ProtocolViews {

    private final Codec codec;

    ProtocolViews(Codec codec) {
        this.codec = codec;
    }

    static Rights named(Rights rights) {
        return new Rights(
                ProtocolNames.SCOPES.keep(rights.scopes()), ProtocolNames.CAPABILITIES.keep(rights.capabilities()));
    }

    Issued seenBy(Caller caller, App app) {
        return shownTo(caller, app, app.view().status(), null);
    }

    /** For whoever has just registered the app. */
    Issued withKey(KeyedApp keyed) {
        return issued(keyed.app(), new Issued.AppCredentials(keyed.apiKey()), null);
    }

    Issued withSuccessor(Caller key, KeyedApp keyed) {
        return shownTo(key, keyed.app(), null, new Issued.AppCredentials(keyed.apiKey()));
    }

    Issued revoked(App app) {
        return issued(app, null, true);
    }

    Declaration declarationOf(App app) {
        return app.declaration()
                .map(json -> codec.read(json, Declaration.class))
                .orElseGet(() -> Declaration.impliedBy(app.view(), named(app.rights())));
    }

    ObjectNode toStore(Declaration declaration) {
        return codec.tree(declaration);
    }

    /**
     * Whoever does not speak for the app sees its public face, as does a key that was left without the right to read
     * it.
     */
    private Issued shownTo(
            Caller caller, App app, @Nullable AppStatus status, Issued.@Nullable AppCredentials credentials) {
        Issued whole = issued(app, null, null);
        boolean own = app.answersTo(caller) && (caller.holds(Rights.READ_APP) || caller.holds(app.rights()));
        return new Issued(
                own ? whole.registration() : whole.registration().publicFace(),
                own ? whole.manifest() : whole.manifest().publicFace(),
                whole.issuedScopes(),
                whole.issuedCapabilities(),
                status,
                credentials,
                null);
    }

    private Issued issued(App app, Issued.@Nullable AppCredentials credentials, @Nullable Boolean revoked) {
        Declaration declaration = declarationOf(app);
        Rights rights = named(app.rights());
        return new Issued(
                Registration.of(app, declaration.registration()),
                declaration.manifest(),
                rights.scopes(),
                rights.capabilities(),
                null,
                credentials,
                revoked);
    }
}
