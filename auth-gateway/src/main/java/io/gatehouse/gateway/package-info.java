/**
 * The only public port. A request crosses {@code http}, {@code routing}, {@code access} and {@code keycheck}, and ends
 * in {@code services} or {@code proxy}.
 */
package io.gatehouse.gateway;
