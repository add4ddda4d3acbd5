/** Keeps each app's refusals and ignored fields, and each key's requests and last use. */
package io.gatehouse.token.diagnostics;
