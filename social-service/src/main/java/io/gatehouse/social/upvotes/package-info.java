/** Upvotes on posts, and what they earn. */
package io.gatehouse.social.upvotes;
