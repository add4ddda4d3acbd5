package io.gatehouse.registry.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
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

    /** Whoever does not speak for the app sees its public face. */
    Issued seenBy(Caller caller, App app) {
        Issued whole = issued(app, null, null);
        boolean own = app.answersTo(caller);
        return new Issued(
                own ? whole.registration() : whole.registration().publicFace(),
                own ? whole.manifest() : whole.manifest().publicFace(),
                whole.issuedScopes(),
                whole.issuedCapabilities(),
                app.view().status(),
                null,
                null);
    }

    Issued withKey(KeyedApp keyed) {
        return issued(keyed.app(), new Issued.AppCredentials(keyed.apiKey()), null);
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
