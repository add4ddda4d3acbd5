/** Reading and changing a user's privacy switches. */
package io.gatehouse.social.privacy;
