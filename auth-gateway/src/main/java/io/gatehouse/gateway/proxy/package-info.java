/** Guarded routes and protocol actions, which lead to a platform team's own services. */
package io.gatehouse.gateway.proxy;
