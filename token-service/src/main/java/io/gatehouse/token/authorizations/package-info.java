/** What the authorization code flow leaves here: codes and refresh tokens, and whether each still holds. */
package io.gatehouse.token.authorizations;
