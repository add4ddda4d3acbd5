/** Background work in bounded batches: bulk jobs, retention and stored secrets. */
package io.gatehouse.webhook.maintenance;
