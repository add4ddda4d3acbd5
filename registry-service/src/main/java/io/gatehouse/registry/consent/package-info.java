/** Consent requests, and the grants that users give and withdraw. */
package io.gatehouse.registry.consent;
