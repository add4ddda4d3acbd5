/** The gateway as an AT Protocol OAuth client: https://atproto.com/specs/oauth */
package io.gatehouse.gateway.account.atproto;
