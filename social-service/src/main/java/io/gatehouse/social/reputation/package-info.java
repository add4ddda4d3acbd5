/** Karma and badges. */
package io.gatehouse.social.reputation;
