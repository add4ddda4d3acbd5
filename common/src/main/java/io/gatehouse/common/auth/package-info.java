/** Who is calling a service, as its JWT or its client credentials say. */
package io.gatehouse.common.auth;
