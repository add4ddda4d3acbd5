/** Writes to AT Protocol repositories, and the logins of communities. */
package io.gatehouse.social.repos;
