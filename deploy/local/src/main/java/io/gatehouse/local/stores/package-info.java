/** PostgreSQL, Redis and Kafka as local programs. */
package io.gatehouse.local.stores;
