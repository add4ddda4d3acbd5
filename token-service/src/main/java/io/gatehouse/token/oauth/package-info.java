/** Issues, introspects and revokes JWTs. */
package io.gatehouse.token.oauth;
