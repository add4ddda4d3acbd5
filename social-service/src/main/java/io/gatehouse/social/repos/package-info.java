/** Reads and writes AT Protocol repositories, and keeps the logins of communities. */
package io.gatehouse.social.repos;
