/** Issuing, rotating and revoking API keys. */
package io.gatehouse.token.keys;
