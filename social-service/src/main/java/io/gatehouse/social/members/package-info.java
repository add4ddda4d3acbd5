/** Joining and leaving communities, and their admins' decisions. */
package io.gatehouse.social.members;
