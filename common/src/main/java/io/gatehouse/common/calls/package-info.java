/** Calls from one of our services to another, with the JWTs and signing keys that they need. */
package io.gatehouse.common.calls;
