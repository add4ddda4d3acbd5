/** Issuing, rotating and revoking API keys, and ending those that are reported as leaked. */
package io.gatehouse.token.keys;
