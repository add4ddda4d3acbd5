/** Keeps each app's auth failures and ignored fields, and each key's last use. */
package io.gatehouse.token.diagnostics;
