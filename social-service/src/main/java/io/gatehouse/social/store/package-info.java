/** Transactions, leases and paging on this service's schema. */
package io.gatehouse.social.store;
