package io.gatehouse.gateway.account.atproto;

import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.Origin;

/** One user's leave for the gateway to act at their PDS, with all that is needed to use, renew and end it. */
public record Grant(Did did, Origin pds, AuthorizationServer server, Credentials credentials, Tokens tokens) {
    public Grant with(Tokens renewed) {
        return new Grant(did, pds, server, credentials, renewed);
    }
}
