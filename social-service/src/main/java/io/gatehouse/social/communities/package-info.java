/** Finding, reading and changing communities. */
package io.gatehouse.social.communities;
