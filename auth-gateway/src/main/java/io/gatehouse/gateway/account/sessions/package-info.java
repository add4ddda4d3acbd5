/** Users' sessions in Redis, their cookies, and the refresh of their tokens. */
package io.gatehouse.gateway.account.sessions;
