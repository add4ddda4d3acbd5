/** The accounts that we follow, and the queue of what has to be compared with their repositories. */
package io.gatehouse.social.accounts;
