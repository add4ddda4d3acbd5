package io.gatehouse.gateway.account.atproto;

import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.Origin;

/** One user's leave for the gateway to act at their PDS, with all that is needed to use, renew and end it. */
public record PdsGrant(Did did, Origin pds, AuthorizationServer server, SessionCredentials credentials, Tokens tokens) {
    public PdsGrant with(Tokens renewed) {
        return new PdsGrant(did, pds, server, credentials, renewed);
    }
}
