/** The audit log, of which each service keeps its own part. */
package io.gatehouse.common.audit;
