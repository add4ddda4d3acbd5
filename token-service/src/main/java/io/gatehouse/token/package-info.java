/** The only issuer of keys and JWTs. */
package io.gatehouse.token;
