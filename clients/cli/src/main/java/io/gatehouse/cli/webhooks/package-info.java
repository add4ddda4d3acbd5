/** {@code gatehouse webhooks}: lists, makes, changes and deletes webhooks, and rotates their secrets. */
package io.gatehouse.cli.webhooks;
