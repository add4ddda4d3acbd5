/** What makes a replica quick from its first request: rehearsals before it is ready, and an archive of its classes. */
package io.gatehouse.common.warmup;
