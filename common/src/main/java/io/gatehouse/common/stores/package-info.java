/** Access to PostgreSQL, Redis and Kafka that fails at once while a store is silent. */
package io.gatehouse.common.stores;
